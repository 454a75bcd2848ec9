package audit

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"epirepro/internal/picture"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/redraw"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

const (
	// majorDistance is the share of a plot's diagonal from which a reader sees that two curves differ:
	// about 4% of its height.
	majorDistance = 0.025
	// pictureDigits is as many as can be read off a plot.
	pictureDigits = 3
	// maxMisses bounds the stretches that one claim lists.
	maxMisses = 20
)

// Figure returns the picture that a claim is about, with its runs.
func (a *Audit) Figure(c *spec.Claim) (*redraw.Figure, error) {
	return redraw.Of(a.Case(c.Scenario).Model, c.Of.Printed)
}

// judgePicture decides whether the paper's picture of a figure shows the recomputed curves.
func (a *Audit) judgePicture(j *Judgement) {
	j.PrintedText = "a picture"
	if j.Source.Of.Printed.Points != nil {
		j.PrintedText = "digitised points"
	}
	j.Printed = j.PrintedText
	figure, err := a.Figure(j.Source)
	if err != nil {
		j.undecided(err)
		return
	}
	c, err := figure.Compare()
	if err != nil {
		j.undecided(err)
		return
	}
	j.Picture = describePicture(figure, c)
	if c.Outcome == picture.Agrees {
		j.Verdict, j.Message = result.Reproduced, agreement(figure, c)
		j.Computed, j.ComputedText = spec.Shown, "the same curves"
		return
	}
	if c.Misses == nil {
		j.undecided(errors.New(c.Cause))
		return
	}
	j.Computed, j.ComputedText = quantity.NotShown, "off by "+percentOf(c.Misses[0].Distance)+" of the plot"
	if settings := figure.NewSearch().WithinRounding(); settings != nil {
		values := Values(len(settings), func(k int) (string, float64) { return settings[k].Label(), settings[k].Value }, valueDigits)
		j.Verdict, j.Reason = result.Consistent, result.RoundedInputs
		j.Message = "The values as printed draw other curves, but " + values + " draws those of the picture, and is within their rounding."
		return
	}
	switch assumed := figure.Assumed(); {
	case c.Outcome == picture.Unclear:
		j.undecided(errors.New(c.Cause))
		j.Computed = nil
	case assumed != nil:
		j.undecided(assumed)
		j.Message += " " + departure(c)
	default:
		j.Verdict, j.Severity, j.Message = result.Diverges, result.Minor, departure(c)+axesRead(c.View)
		if c.Misses[0].Distance >= majorDistance {
			j.Severity = result.Major
		}
	}
}

func percentOf(share float64) string { return printed.Format(100*share, 2) + "%" }

func agreement(figure *redraw.Figure, c *redraw.Comparison) string {
	const worthSaying = 0.1 // of the curves' length
	within := ", to within " + percentOf(c.Tolerance) + " of the plot's diagonal."
	if figure.Points != nil {
		return "The digitised points lie on the recomputed curves" + within
	}
	what := fmt.Sprintf("all %d recomputed curves", len(c.Curves))
	switch len(c.Curves) {
	case 1:
		what = "the recomputed curve of " + c.Curves[0].Name
	case 2:
		what = "both recomputed curves"
	}
	message := "The picture shows " + what + within
	if c.Hidden >= worthSaying {
		message += " Of the length drawn, " + percentOf(c.Hidden) + " runs along the frame or under a legend, and was not compared."
	}
	return message + axesRead(c.View)
}

// departure says which curve leaves the picture, where and by how much.
func departure(c *redraw.Comparison) string {
	const namesListed = 5
	worst := c.Misses[0]
	span := max(math.Abs(worst.From), math.Abs(worst.To))
	time := func(t float64) string { // to the same decimal place at both ends
		unit := math.Pow(10, math.Floor(math.Log10(span))+1-pictureDigits)
		if c.View != nil && c.View.X.Log || unit == 0 {
			return printed.Format(t, pictureDigits)
		}
		return printed.Format(math.Round(t/unit)*unit, pictureDigits)
	}
	message := fmt.Sprintf("The curve of %s leaves the printed one from t = %s to %s. It is furthest off at t = %s, where the equations give %s; the nearest printed point is %s at t = %s, %s of the plot's diagonal away.",
		c.Curves[worst.Curve].Name, time(worst.From), time(worst.To), time(worst.Ours.X), printed.Format(worst.Ours.Y, pictureDigits),
		printed.Format(worst.Theirs.Y, pictureDigits), time(worst.Theirs.X), percentOf(worst.Distance))
	var others []string
	for _, m := range c.Misses {
		if name := c.Curves[m.Curve].Name; m.Clear && m.Curve != worst.Curve && !slices.Contains(others, name) {
			others = append(others, name)
		}
	}
	switch {
	case len(others) > namesListed:
		return fmt.Sprintf("%s So do %d other curves.", message, len(others))
	case len(others) > 1:
		return message + " The curves of " + List(others) + " depart too."
	case len(others) == 1:
		return message + " The curve of " + others[0] + " departs too."
	}
	return message
}

// axesRead says which axes were not read as the spec gives them.
func axesRead(view *picture.View) string {
	if view == nil {
		return ""
	}
	readings := map[picture.Reading]string{
		picture.AtTicks:  "the outer ticks",
		picture.AtLimits: "limits that the plot pads",
		picture.ByEye:    "rough, and moved to put round values at the ticks",
	}
	x, y := readings[view.X.Reading], readings[view.Y.Reading]
	if x != "" && x == y {
		return " The given x and y were taken as " + x + "."
	}
	var sentences string
	if x != "" {
		sentences += " The given x was taken as " + x + "."
	}
	if y != "" {
		sentences += " The given y was taken as " + y + "."
	}
	return sentences
}

func describePicture(figure *redraw.Figure, c *redraw.Comparison) *result.Picture {
	const digits = 4 // finer than a pixel
	rounded := func(values ...float64) []result.Number {
		for i, v := range values {
			values[i] = printed.Round(v, digits)
		}
		return result.Numbers(values)
	}
	p := &result.Picture{File: figure.File.Name}
	if plot, isImage := figure.Reference.(*picture.Plot); isImage && c.View != nil {
		frame, n := c.View.Frame, float64(plot.Reduction)
		p.Frame = rounded(n*frame.Left, n*frame.Top, n*frame.Right, n*frame.Bottom)
		p.X = rounded(c.View.X.Value(frame.Left), c.View.X.Value(frame.Right))
		p.Y = rounded(c.View.Y.Value(frame.Bottom), c.View.Y.Value(frame.Top))
	}
	for _, m := range c.Misses[:min(len(c.Misses), maxMisses)] {
		scalars := rounded(m.From, m.To, m.Distance)
		p.Misses = append(p.Misses, result.Miss{
			Curve: c.Curves[m.Curve].Name, From: scalars[0], To: scalars[1], Distance: scalars[2],
			Computed: rounded(m.Ours.X, m.Ours.Y), Printed: rounded(m.Theirs.X, m.Theirs.Y),
		})
	}
	return p
}
