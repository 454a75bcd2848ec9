package spec

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

var fitSection = section{
	key:      "fit",
	mappings: map[string]string{"fit": "data estimate loss scenario where note"},
	read:     (*loader).fit,
}

// The losses that a fit can minimise.
const (
	LeastSquares     = "least-squares"
	Poisson          = "poisson"
	NegativeBinomial = "negative-binomial"
)

// MaxEstimated bounds the unknowns of a fit.
const MaxEstimated = 40

// A Fit asks for some parameters and initial values to be estimated from data.
type Fit struct {
	Scenario    *Scenario
	Data        []*Dataset
	Estimate    []Estimated
	Loss        string
	Where, Note string
	// Dispersion is the name of a negative binomial's k, and "" under another loss.
	Dispersion string
}

// An Estimated is an unknown of a fit: a parameter, or the initial value of a state.
type Estimated struct {
	Name      string
	IsInitial bool
}

func (e Estimated) String() string {
	if e.IsInitial {
		return "initial." + e.Name
	}
	return e.Name
}

// initialValue matches initial.I and I(0).
var initialValue = regexp.MustCompile(`^(?:initial\.(.+)|(.+?) ?\(0\))$`)

// estimatedIn reads the name of an unknown, without checking that the spec has it.
func (l *loader) estimatedIn(n *yaml.Node) Estimated {
	if m := initialValue.FindStringSubmatch(l.text(n)); m != nil {
		return Estimated{l.name(l.part(n, m[1]+m[2])), true}
	}
	return Estimated{l.name(n), false}
}

func (l *loader) fit(n *yaml.Node) {
	if n == nil {
		return
	}
	f := l.fields(n, "fit")
	fit := &Fit{Scenario: l.scenarioNamed(f["scenario"]), Loss: l.loss(f["loss"]), Where: l.text(f["where"]), Note: l.note(f["note"])}
	l.Fit = fit
	if fit.Loss == NegativeBinomial {
		fit.Dispersion = "k"
		if l.scopes[fit.Scenario].kinds["k"] != 0 {
			fit.Dispersion = "dispersion"
		}
	}
	if fit.Scenario.Initial == nil {
		l.errorf(position(n), "a fit runs the model, so the spec needs `initial`")
		return
	}
	l.fitData(fit, n, f["data"])
	l.fitUnknowns(fit, n, f["estimate"])
	if len(l.errors) == 0 {
		l.checkFit(fit, n, f["loss"])
	}
}

func (l *loader) loss(n *yaml.Node) string {
	if n == nil {
		return LeastSquares
	}
	hyphenated := *n
	hyphenated.Value = strings.NewReplacer(" ", "-", "_", "-").Replace(n.Value)
	return l.oneOf(&hyphenated, "loss", LeastSquares, Poisson, NegativeBinomial)
}

func (l *loader) fitData(fit *Fit, section, names *yaml.Node) {
	if len(l.items(names)) == 0 {
		fit.Data = l.Data
		if l.Data == nil {
			l.errorf(position(section), "a fit needs data; add a `data` section")
		}
	}
	for _, name := range l.items(names) {
		d := l.datasetNamed(name)
		if slices.Contains(fit.Data, d) {
			l.errorf(position(name), "the data %s are listed twice", d.Name)
		} else if d != nil {
			fit.Data = append(fit.Data, d)
		}
	}
}

func (l *loader) fitUnknowns(fit *Fit, section, names *yaml.Node) {
	items := l.withInitialEntries(l.items(names))
	if !l.atMost(names, len(items), MaxEstimated, "estimated values") {
		return
	}
	before := len(l.errors)
	for _, item := range items {
		e := l.estimatedIn(item)
		switch {
		case slices.Contains(fit.Estimate, e):
			l.errorf(position(item), "%s is listed twice", e)
		case e.IsInitial:
			l.among(item, e.Name, "state", l.states)
		case e.Name == fit.Dispersion: // it is estimated in any case
			continue
		case l.State(e.Name) >= 0:
			l.errorf(position(item), "%s is a state; to estimate where it starts, write initial.%[1]s", e.Name)
		default:
			l.among(item, e.Name, "parameter", fit.Scenario.parameterNames())
		}
		fit.Estimate = append(fit.Estimate, e)
	}
	if fit.Estimate == nil && len(l.errors) == before {
		l.errorf(position(section), "a fit needs `estimate`, a list of parameters and initial values such as [beta, initial.I]")
	}
}

// withInitialEntries puts the initial value of each entry in the place of a whole family's.
func (l *loader) withInitialEntries(items []*yaml.Node) (all []*yaml.Node) {
	for _, item := range items {
		state, isInitial := strings.CutPrefix(item.Value, "initial.")
		if !isInitial || l.Indexed.Indices == nil {
			all = append(all, item)
			continue
		}
		for _, entry := range l.withEntries([]*yaml.Node{l.part(item, state)}) {
			all = append(all, l.part(item, "initial."+entry.Value))
		}
	}
	return all
}

// checkFit refuses data that the loss cannot take.
func (l *loader) checkFit(fit *Fit, section, loss *yaml.Node) {
	values, unknowns := 0, len(fit.Estimate)
	if fit.Dispersion != "" {
		unknowns++
	}
	for _, d := range fit.Data {
		values += d.Count()
		for _, column := range d.Columns {
			if fit.Loss != LeastSquares && column.negativeRow > 0 {
				l.errorf(position(loss), "the %s loss is for counts, and %s is negative in row %d of %s; leave that cell empty, or use least-squares",
					fit.Loss, column.Column, column.negativeRow, cmp.Or(d.File, d.Name))
			}
		}
	}
	if values <= unknowns {
		l.errorf(position(section), "a fit needs more observations than unknowns; it has %d for %d", values, unknowns)
	}
}

// fitted reads the argument of fitted(): one of the fit's unknowns, or a number that depends on them.
func (l *loader) fitted(q *Quantity, n *yaml.Node, s *Scenario) {
	if l.Fit == nil {
		l.errorf(position(n), "%s needs a `fit` section, such as fit: {data: cases, estimate: [beta]}", q.Text)
		return
	}
	_, isName := l.spelling(n)
	_, isEntry := l.entryName(n)
	if isName || isEntry || strings.HasPrefix(n.Value, "initial.") {
		e := l.estimatedIn(n)
		i := s.Parameter(e.Name)
		switch {
		case slices.Contains(l.Fit.Estimate, e), e.String() == l.Fit.Dispersion:
			q.Unknown = e.String()
			return
		case e.IsInitial && l.State(e.Name) >= 0, i >= 0 && s.Parameters[i].Value.Names() == nil:
			l.errorf(position(n), "the fit does not estimate %s; add it to fit.estimate", e)
			return
		}
	}
	q.Of = l.number(n, n.Value, s)
	if q.Of != nil && aboutFit.MatchString(n.Value) {
		l.errorf(position(n), "everything inside fitted() is already taken at the fit, so write just one")
	}
}

var (
	aboutFit  = regexp.MustCompile(`\bfitted ?\(`)
	aboutData = regexp.MustCompile(`\b(fitted|rmse|sse|r2) ?\(`)
)

// defaultToFitScenario gives the fit's scenario to a claim about data that names none.
func (l *loader) defaultToFitScenario(f map[string]*yaml.Node) {
	if named := l.child(l.top["fit"], "scenario"); f["scenario"] == nil && named != nil && aboutData.MatchString(l.text(f["of"])) {
		f["scenario"] = named
	}
}
