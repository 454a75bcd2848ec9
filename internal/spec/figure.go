package spec

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
)

// The kinds of figure.
const (
	Diagram     = "diagram"
	Trajectory  = "trajectory"
	Bifurcation = "bifurcation"
	Phase       = "phase"
	Contour     = "contour"
	Other       = "other" // in the paper, but not a computed result
)

// figureKeys lists the keys, beyond those of every figure, that each kind needs and allows.
var figureKeys = map[string]struct{ needs, allows string }{
	Diagram:     {"", "scenario flows"},
	Trajectory:  {"until", "scenario scenarios states vary mark log log_time panels printed"},
	Bifurcation: {"parameter range", "scenario states mark log"},
	Phase:       {"states until", "scenario starts panels"},
	Contour:     {"over", "scenario of panels"},
	Other:       {"", ""},
}

func (l *loader) figure(n *yaml.Node, number int) {
	f := l.fields(n, "figure")
	g := &Figure{
		ID:    cmp.Or(l.text(f["id"]), fmt.Sprint("figure-", number)),
		Kind:  l.oneOf(f["kind"], "kind of figure", Diagram, Trajectory, Bifurcation, Phase, Contour, Other),
		Where: l.text(f["where"]), Title: l.text(f["title"]), Note: l.note(f["note"]), Assumed: l.text(f["assumed"]), Ours: l.flag(f["ours"]),
	}
	switch strings.ToLower(g.Assumed) {
	case "true", "yes":
		g.Assumed = "The paper does not print all the values behind this figure."
	case "false", "no":
		g.Assumed = ""
	}
	at := position(cmp.Or(f["id"], n))
	if why := UnfitForFile(g.ID); why != "" {
		l.errorf(at, "the figure's id names its files, so it %s", why)
	}
	for _, other := range l.Figures {
		if strings.EqualFold(expr.Normalize(other.ID), expr.Normalize(g.ID)) {
			l.errorf(at, "duplicate figure id %s: its files would collide with those of %s", g.ID, other.ID)
		}
	}
	l.Figures = append(l.Figures, g)
	if g.Kind == "" {
		l.errorf(position(cmp.Or(f["kind"], n)), "the figure needs a kind: diagram, trajectory, bifurcation, phase, contour or other")
		return
	}
	for _, item := range l.items(f["flows"]) {
		g.Flows = append(g.Flows, l.flow(item))
	}
	delete(f, "title")
	panels := l.items(f["panels"])
	if len(panels) == 0 {
		g.Panels = []Panel{l.panel(n, g.Kind, f)}
	} else if l.atMost(f["panels"], len(panels), MaxPanels, "panels") {
		for i, item := range panels {
			own, inherited := l.fields(item, "panel"), maps.Clone(f)
			if own["scenario"] != nil || own["scenarios"] != nil {
				delete(inherited, "scenario")
				delete(inherited, "scenarios")
			}
			maps.Copy(inherited, own)
			g.Panels = append(g.Panels, l.panel(item, g.Kind, inherited))
			l.printed(own["printed"], g, g.Panels[i:i+1], fmt.Sprint("-", i+1))
		}
	}
	l.printed(f["printed"], g, g.Panels, "")
	l.checkPrintedID(cmp.Or(f["id"], n), g)
}

func (l *loader) flow(n *yaml.Node) Flow {
	f := l.fields(n, "flow")
	flow := Flow{From: l.text(f["from"]), To: l.text(f["to"]), Rate: l.expression(f["rate"]), Influence: l.flag(f["influence"])}
	if flow.From == flow.To {
		l.errorf(position(n), "a flow needs `from`, `to` or both, and they must differ")
	}
	return flow
}

func (l *loader) panel(n *yaml.Node, kind string, f map[string]*yaml.Node) Panel {
	keys := figureKeys[kind]
	for _, key := range strings.Fields(keys.needs) {
		if f[key] == nil {
			l.errorf(position(n), "a %s figure needs %s", kind, strings.ReplaceAll(keys.needs, " ", " and "))
			return Panel{}
		}
	}
	allowed := strings.Fields("id kind where title note assumed ours " + keys.needs + " " + keys.allows)
	for _, key := range Keys["figure"] {
		if f[key] != nil && !slices.Contains(allowed, key) {
			l.errorf(position(f[key]), "%s does not apply to a figure of kind %s", key, kind)
			delete(f, key)
		}
	}
	if f["scenario"] != nil && f["scenarios"] != nil {
		l.errorf(position(f["scenario"]), "give scenario or scenarios, not both")
	}
	p := Panel{Title: l.text(f["title"]), Until: l.positive(f["until"]), Log: l.flag(f["log"]), LogTime: l.flag(f["log_time"])}
	for _, item := range l.items(f["scenarios"]) {
		p.Scenarios = append(p.Scenarios, l.scenarioNamed(item))
	}
	if p.Scenarios == nil {
		p.Scenarios = []*Scenario{l.scenarioNamed(f["scenario"])}
	}
	columns := l.items(f["states"])
	if kind == Trajectory && l.Indexed.Indices != nil { // the other kinds have room only for totals
		columns = l.withEntries(columns)
	}
	for _, item := range columns {
		p.Columns = append(p.Columns, l.expression(item))
		for _, s := range p.Scenarios {
			l.scopes[s].check(p.Columns[len(p.Columns)-1], usesState|usesTime)
		}
	}
	p.Marks = l.marks(f["mark"])
	switch kind {
	case Trajectory:
		l.trajectory(n, &p, f)
	case Bifurcation:
		l.needsDense(n, "a bifurcation diagram")
		p.Over = []Sweep{{l.swept(f["parameter"], p), l.interval(f["range"])}}
		l.atMost(n, len(p.Columns), MaxPanels, "states in a bifurcation diagram")
	case Contour:
		for _, axis := range l.pairs(f["over"], "over") {
			p.Over = append(p.Over, Sweep{l.swept(axis.key, p), l.interval(axis.value)})
		}
		p.Of = l.scalar(f["of"], p.Scenarios[0])
		if len(p.Over) != 2 {
			l.errorf(position(f["over"]), "a contour map is over two parameters, such as {beta: [0, 1], gamma: [0.1, 0.5]}")
		}
	case Phase:
		if len(p.Columns) != 2 {
			l.errorf(position(f["states"]), "a phase portrait has two states; got %d", len(p.Columns))
		}
		for _, item := range l.items(f["starts"]) {
			start := l.definitions(item, "state", l.states)
			for _, d := range start {
				l.scopes[p.Scenarios[0]].check(d.Expr, 0)
			}
			p.Starts = append(p.Starts, start)
		}
		l.atMost(n, len(p.Starts), MaxCurves, "starts")
	}
	return p
}

// swept reads the name of a parameter that every scenario of the panel has.
func (l *loader) swept(n *yaml.Node, p Panel) string {
	name := l.reference(n)
	for _, s := range p.Scenarios {
		l.among(n, name, "parameter", s.parameterNames())
	}
	return name
}

func (l *loader) trajectory(n *yaml.Node, p *Panel, f map[string]*yaml.Node) {
	runs := 0
	for _, varied := range l.pairs(f["vary"], "vary") {
		sweep := Sweep{Parameter: l.swept(varied.key, *p)}
		for _, item := range l.numbers(varied.value, 0) {
			v := l.constant(item)
			if slices.Contains(sweep.Values, v) {
				l.errorf(position(item), "%s is listed twice; if these numbers have decimal commas, quote each one", item.Value)
			}
			sweep.Values = append(sweep.Values, v)
			if len(sweep.Values) > MaxCurves {
				break
			}
		}
		if len(sweep.Values) == 0 {
			l.errorf(position(varied.key), "vary needs a list of values for %s", sweep.Parameter)
		}
		p.Vary, runs = append(p.Vary, sweep), runs+len(sweep.Values)
	}
	l.atMost(n, max(runs, 1)*len(p.Scenarios), MaxCurves, "runs in one panel")
}

// marks reads the claims whose printed values a panel draws as lines.
func (l *loader) marks(list *yaml.Node) (marks []*Claim) {
	for _, n := range l.items(list) {
		i := l.among(n, l.text(n), "claim", l.claimIDs())
		if i < 0 || l.Claims[i].Of == nil {
			continue
		}
		c := l.Claims[i]
		if ofStates := c.Of.IsTuple() || c.Of.IsEntry(); !ofStates || c.Is == nil && c.Formula == nil {
			l.errorf(position(n), "mark names a claim with a printed tuple of the states, or one entry of it, and %s is not one", c.ID)
		}
		marks = append(marks, c)
	}
	return marks
}
