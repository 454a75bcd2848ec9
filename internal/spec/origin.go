package spec

import (
	"math"
	"slices"
	"strings"
	"time"

	"gopkg.in/yaml.v3"

	"epirepro/internal/table"
	"epirepro/internal/unit"
)

// dataTimes reads the column of times, and counts them from the start of the run.
func (l *loader) dataTimes(d *Dataset, s *dataSource, f map[string]*yaml.Node) {
	var times table.Times
	j, err := s.table.Column(l.text(f["time"]))
	if err == nil {
		times, err = s.table.Times(j)
	}
	if err != nil {
		s.fail(f["time"], err)
		return
	}
	d.Times = times.Values
	start, length := 0.0, 1.0
	switch {
	case times.Dated:
		length = l.daysPerUnit(f["time"])
		start = l.dateOrigin(d, times, f)
		d.OtherOrigin /= length
	case f["start"] != nil && table.IsDate(l.text(f["start"])):
		l.errorf(position(f["start"]), "start is a date, and the column %s holds numbers; give the number that is time 0", l.text(f["time"]))
	case f["start"] != nil:
		start = l.constant(f["start"])
	}
	for i, t := range d.Times {
		d.Times[i] = (t - start) / length
	}
}

// daysPerUnit returns the length of the model's unit of time, which is a day unless the spec says otherwise.
func (l *loader) daysPerUnit(at *yaml.Node) float64 {
	if l.TimeUnit == "" {
		return 1
	}
	units := unit.Times(l.TimeUnit)
	if len(units) != 1 || strings.ContainsAny(l.TimeUnit, "0123456789") {
		l.errorf(position(at), "this column holds dates, so model.time must be a unit such as day, week or year, not %s", l.TimeUnit)
		return 1
	}
	return units[0].Days()
}

// dateOrigin returns time 0, in days since the first date. By default that is the first date itself,
// or one interval earlier if the first row counts what is new since then.
func (l *loader) dateOrigin(d *Dataset, times table.Times, f map[string]*yaml.Node) (days float64) {
	const day = 24 * time.Hour
	if f["start"] != nil {
		date, err := time.Parse(time.DateOnly, l.text(f["start"]))
		if err != nil {
			l.errorf(position(f["start"]), "got %s, want the date of time 0 as year-month-day, such as %s", l.text(f["start"]), times.First.Format(time.DateOnly))
			return 0
		}
		d.Origin = date.Format(time.DateOnly)
		return float64(date.Unix()-times.First.Unix()) / day.Seconds()
	}
	interval := math.Inf(1)
	for _, t := range times.Values {
		if t > 0 {
			interval = min(interval, t)
		}
	}
	if math.IsInf(interval, 1) {
		interval = 1
	}
	d.OtherOrigin = interval
	if d.countsNew() {
		days, d.OtherOrigin = -interval, -interval
	}
	d.Origin = time.Unix(times.First.Unix()+int64(days*day.Seconds()), 0).UTC().Format(time.DateOnly)
	l.noticef(position(f["time"]), "time 0 of the data %s is taken to be %s; add `start: %[2]s`, or the paper's own date", d.Name, d.Origin)
	return days
}

func (d *Dataset) countsNew() bool {
	return slices.ContainsFunc(d.Columns, func(c Observed) bool { return c.Rate != nil })
}

// WithOtherOrigin returns the spec as it would be if time 0 were the other usual date, for each data
// set that leaves it unsaid. It returns nil if there is none.
func (s *Spec) WithOtherOrigin() *Spec {
	if !slices.ContainsFunc(s.Data, func(d *Dataset) bool { return d.OtherOrigin != 0 }) {
		return nil
	}
	other := *s
	other.Data = nil
	for _, d := range s.Data {
		other.Data = append(other.Data, d.withOtherOrigin())
	}
	if s.Fit != nil {
		fit := *s.Fit
		fit.Data, other.Fit = nil, &fit
		for _, d := range s.Fit.Data {
			fit.Data = append(fit.Data, other.Dataset(d.Name))
		}
	}
	return &other
}

func (d Dataset) withOtherOrigin() *Dataset {
	d.Times, d.Columns = slices.Clone(d.Times), slices.Clone(d.Columns)
	for i := range d.Times {
		d.Times[i] = max(0, d.Times[i]+d.OtherOrigin)
	}
	d.OtherOrigin = 0
	for k, column := range d.Columns {
		if column.Rate != nil && d.Times[0] == 0 {
			d.Columns[k].Values = append([]float64{math.NaN()}, column.Values[1:]...)
		}
	}
	return &d
}
