package table

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Times is a column of numbers or of dates, with one entry for each row. A gap is NaN.
type Times struct {
	Values []float64 // for dates, the days since First
	Dated  bool
	First  time.Time // the earliest date
}

// Times reads a column of numbers or dates. Whether 03/04/2020 is in March is settled by the other dates:
// by a day above 12, or else by their being in order in only one reading.
func (t *Table) Times(column int) (Times, error) {
	if !slices.ContainsFunc(t.Rows, func(row Row) bool { return IsDate(row.Cell(column)) }) {
		values, err := t.Numbers(column)
		return Times{Values: values}, err
	}
	byDay, dayErr := t.dates(column, dayFirst)
	byMonth, monthErr := t.dates(column, monthFirst)
	switch {
	case dayErr != nil && monthErr != nil:
		if len(byMonth) > len(byDay) { // the reading that gets further is the one meant
			return Times{}, monthErr
		}
		return Times{}, dayErr
	case monthErr != nil:
		return daysOf(byDay), nil
	case dayErr != nil:
		return daysOf(byMonth), nil
	case inOrder(byDay) && !inOrder(byMonth):
		return daysOf(byDay), nil
	case inOrder(byMonth) && !inOrder(byDay):
		return daysOf(byMonth), nil
	}
	const spelled = "2 January 2006"
	for i, row := range t.Rows {
		if !byDay[i].Equal(byMonth[i]) {
			return Times{}, row.errorf("the date %q is ambiguous: it could be %s or %s; write dates as year-month-day",
				row.Cell(column), byDay[i].Format(spelled), byMonth[i].Format(spelled))
		}
	}
	return daysOf(byDay), nil
}

// dates reads a column in one order of day and month. A gap is the zero time.
// With an error it returns the dates before it.
func (t *Table) dates(column int, layouts []string) ([]time.Time, error) {
	var dates []time.Time
	for _, row := range t.Rows {
		date, ok := parseDate(row.Cell(column), layouts)
		if !ok && !isMissing(row.Cell(column)) {
			return dates, row.errorf("%.40q in column %d is not a date like the others", row.Cell(column), column+1)
		}
		dates = append(dates, date)
	}
	return dates, nil
}

// inOrder reports whether the dates only rise or only fall.
func inOrder(dates []time.Time) bool {
	given := slices.DeleteFunc(slices.Clone(dates), time.Time.IsZero)
	backwards := func(a, b time.Time) int { return b.Compare(a) }
	return slices.IsSortedFunc(given, time.Time.Compare) || slices.IsSortedFunc(given, backwards)
}

func daysOf(dates []time.Time) Times {
	const secondsInDay = 24 * 60 * 60
	times := Times{Values: make([]float64, len(dates)), Dated: true}
	for _, date := range dates {
		if !date.IsZero() && (times.First.IsZero() || date.Before(times.First)) {
			times.First = date
		}
	}
	for i, date := range dates {
		times.Values[i] = float64(date.Unix()-times.First.Unix()) / secondsInDay
		if date.IsZero() {
			times.Values[i] = math.NaN()
		}
	}
	return times
}

// The layouts of a date, in the notation of package time. Dots between numbers always put the day first.
var (
	eitherOrder = []string{
		"2006-1-2", "2006/1/2", "2006.1.2", "2.1.2006", "2.1.06", "2006-01",
		"2 Jan 2006", "2 January 2006", "2-Jan-2006", "2-Jan-06", "2 Jan 06", "2Jan2006",
		"Jan 2 2006", "Jan 2, 2006", "January 2 2006", "January 2, 2006", "Jan 2006", "January 2006",
	}
	dayFirst   = slices.Concat(eitherOrder, []string{"2/1/2006", "2-1-2006", "2/1/06"})
	monthFirst = slices.Concat(eitherOrder, []string{"1/2/2006", "1-2-2006", "1/2/06"})

	clockPattern = regexp.MustCompile(`[ T](\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)?(?:Z| UTC|\+00:?00)?$`)
	weekPattern  = regexp.MustCompile(`^(\d{4})-?W(\d{1,2})$`)
)

// IsDate reports whether a cell is a date, in any of the layouts.
func IsDate(cell string) bool {
	const shortest, longest = len("1.1.20"), 40
	if len(cell) < shortest || len(cell) > longest || !strings.ContainsAny(cell, "0123456789") || isNumeral(cell) {
		return false
	}
	_, byDay := parseDate(cell, dayFirst)
	if byDay {
		return true
	}
	_, byMonth := parseDate(cell, monthFirst)
	return byMonth
}

// parseDate reads a date with an optional time of day, or an ISO week as its Monday.
func parseDate(cell string, layouts []string) (time.Time, bool) {
	if match := weekPattern.FindStringSubmatch(cell); match != nil {
		return mondayOf(integer(match[1]), integer(match[2]))
	}
	var clock time.Duration
	if match := clockPattern.FindStringSubmatch(cell); match != nil {
		cell = strings.TrimSuffix(cell, match[0])
		clock = time.Duration(3600*integer(match[1])+60*integer(match[2])+integer(match[3])) * time.Second
	}
	for _, layout := range layouts {
		if date, err := time.Parse(layout, cell); err == nil {
			return date.Add(clock), true
		}
	}
	return time.Time{}, false
}

// mondayOf returns the start of a week of ISO 8601, whose first week holds 4 January.
func mondayOf(year, week int) (time.Time, bool) {
	fourth := time.Date(year, time.January, 4, 0, 0, 0, 0, time.UTC)
	sinceMonday := (int(fourth.Weekday()) + 6) % 7
	monday := fourth.AddDate(0, 0, 7*(week-1)-sinceMonday)
	_, actual := monday.ISOWeek()
	return monday, actual == week
}

// integer reads digits that a pattern has matched; none are 0.
func integer(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
