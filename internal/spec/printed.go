package spec

import (
	"math"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/picture"
	"epirepro/internal/table"
)

// printedSection only lists keys: each figure reads its own `printed`.
var printedSection = section{
	mappings: map[string]string{"printed": "image points x y log frame note expect"},
	read:     func(*loader, *yaml.Node) {},
}

// The name of the quantity that `printed` makes a claim about, and what the claim says of it.
const (
	PictureQuantity = "picture"
	Shown           = "shown"
)

// A Printed is the paper's own picture of a figure, or points digitised from it.
type Printed struct {
	ID     string // of its claim, and of the figure that compares the two
	Figure *Figure
	Panels []Panel // whose curves it shows, all on one pair of axes
	File   File
	Axes   picture.Axes
	Points []picture.Curve // nil if the file is an image
}

// printed reads the picture of some panels of a figure, and makes the claim that it shows their curves.
func (l *loader) printed(n *yaml.Node, g *Figure, panels []Panel, suffix string) {
	isFaulty := func(p Panel) bool { return p.Scenarios == nil }
	if n == nil || g.Kind != Trajectory || len(panels) == 0 || slices.ContainsFunc(panels, isFaulty) {
		return
	}
	f := l.fields(n, "printed")
	p := &Printed{ID: g.ID + "-printed" + suffix, Figure: g, Panels: panels}
	p.Axes = l.printedAxes(f, panels[0])
	switch {
	case (f["image"] == nil) == (f["points"] == nil):
		l.errorf(position(n), "printed needs either `image`, a PNG or JPEG file, or `points`, a CSV file")
	case f["points"] != nil:
		l.printedPoints(p, f)
	case f["x"] == nil || f["y"] == nil:
		l.errorf(position(n), "an image needs `x` and `y`, the values at the edges of its frame, such as x: [0, 100]")
	default:
		l.printedImage(p, f)
	}
	for _, other := range l.Claims {
		if strings.EqualFold(other.ID, p.ID) {
			l.errorf(position(n), "this makes the claim %s, but line %d has that id", p.ID, other.At.Line)
		}
	}
	g.Printed = append(g.Printed, p)
	c := &Claim{
		ID: p.ID, At: position(n), Where: g.Where, Note: l.note(f["note"]), Expect: l.verdict(f["expect"]),
		Says:     "The curves in " + p.File.Name + " follow from the equations",
		Scenario: panels[0].Scenarios[0], Word: Shown,
		Of: &Quantity{Kind: kinds[PictureQuantity], Text: PictureQuantity, Printed: p},
	}
	c.Ours = g.Ours || c.Scenario.Ours
	l.Claims = append(l.Claims, c)
}

func (l *loader) printedAxes(f map[string]*yaml.Node, panel Panel) picture.Axes {
	axes := picture.Axes{X: l.axisEnds(f["x"]), Y: l.axisEnds(f["y"])}
	axes.X.Log = panel.LogTime && (f["x"] == nil || min(axes.X.From, axes.X.To) > 0)
	isPositive := f["y"] == nil || min(axes.Y.From, axes.Y.To) > 0
	if f["log"] == nil {
		axes.Y.Log, axes.Y.EitherScale = panel.Log && isPositive, true
		return axes
	}
	axes.Y.Log = l.flag(f["log"])
	if axes.Y.Log && !isPositive {
		l.errorf(position(f["y"]), "on a logarithmic axis `y` gives values above 0, such as [0.01, 1000], not their logarithms")
	}
	return axes
}

// axisEnds reads the values at the two ends of an axis, which may run either way.
func (l *loader) axisEnds(n *yaml.Node) picture.Axis {
	ends := l.constants(n, 2, "the two ends of the axis, such as [0, 100]")
	if ends == nil {
		return picture.Axis{}
	}
	if ends[0] == ends[1] || math.IsInf(ends[1]-ends[0], 0) {
		l.errorf(position(n), "the two ends of an axis must differ, and by a finite amount")
	}
	return picture.Axis{From: ends[0], To: ends[1]}
}

// constants reads a list of exactly so many numbers. It returns nil if there is no list, or after an error.
func (l *loader) constants(n *yaml.Node, count int, want string) []float64 {
	if n == nil {
		return nil
	}
	items := l.numbers(n, count)
	if len(items) != count {
		l.errorf(position(n), "got %d numbers, want %s", len(items), want)
		return nil
	}
	values := make([]float64, count)
	for i, item := range items {
		values[i] = l.constant(item)
	}
	return values
}

func (l *loader) printedImage(p *Printed, f map[string]*yaml.Node) {
	file, ok := l.file(f["image"])
	if !ok {
		return
	}
	p.File = file
	size, err := picture.Size(file.Data)
	if err != nil {
		l.errorf(position(f["image"]), "cannot read the image %s: %v", file.Name, err)
		return
	}
	edges := l.constants(f["frame"], 4, "[left, top, right, bottom] in pixels")
	if edges == nil {
		return
	}
	frame := picture.Box{Left: edges[0], Top: edges[1], Right: edges[2], Bottom: edges[3]}
	isInOrder := frame.Left < frame.Right && frame.Top < frame.Bottom
	isInside := slices.Min(edges) >= 0 && frame.Right <= float64(size.X) && frame.Bottom <= float64(size.Y)
	if !isInOrder || !isInside {
		l.errorf(position(f["frame"]), "the frame is [left, top, right, bottom] in pixels from the top left of the image, which is %d by %d", size.X, size.Y)
	}
	p.Axes.Frame = &frame
}

func (l *loader) printedPoints(p *Printed, f map[string]*yaml.Node) {
	if f["frame"] != nil {
		l.errorf(position(f["frame"]), "frame goes with `image`, not with `points`")
	}
	file, ok := l.file(f["points"])
	if !ok {
		return
	}
	p.File = file
	curves, err := table.ReadCurves(file.Data)
	if err != nil {
		l.errorf(position(f["points"]), "cannot read the points in %s: %v", file.Name, err)
	}
	l.atMost(f["points"], len(curves), MaxCurves, "digitised curves")
	for _, c := range curves {
		p.Points = append(p.Points, picture.Curve(c))
	}
}

// checkPrintedID refuses a figure whose files would collide with those of a comparison, or the reverse.
func (l *loader) checkPrintedID(n *yaml.Node, g *Figure) {
	takes := func(a, b *Figure) bool {
		return slices.ContainsFunc(a.Printed, func(p *Printed) bool { return strings.EqualFold(p.ID, b.ID) })
	}
	for _, other := range l.Figures {
		if takes(g, other) || takes(other, g) {
			l.errorf(position(n), "the files of %s and %s would collide, since `printed` adds a figure; give one another id", other.ID, g.ID)
		}
	}
}
