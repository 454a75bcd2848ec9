package table

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

// series reads the columns "day" and "cases", and prints them or the error.
func series(text string) string {
	t, err := Read([]byte(text))
	if err != nil {
		return err.Error()
	}
	day, err := t.Column("day")
	if err != nil {
		return err.Error()
	}
	cases, err := t.Column("cases")
	if err != nil {
		return err.Error()
	}
	times, err := t.Times(day)
	if err != nil {
		return err.Error()
	}
	values, err := t.Numbers(cases)
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(times.Values, values)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("day\tcases\r\n1\t2,5\r\n2\t4\r\n")
	const plain = "[1 2] [2.5 4]"
	for _, c := range []struct{ text, want string }{
		{"day,cases\n1,2.5\n2,4\n", plain},
		{"\ufeffDay, Cases\r\n1, 2.5\r\n2, 4", plain},
		{"day;cases\r1;2,5\r2;4\r", plain},
		{"sep=|\nday|cases\n1|2.5\n2|4\n", plain},
		{utf16, plain},
		{"Donn\xe9es, 1978\n\nday;cases\n;\n1;2,5\n\n2;4\nSource: a report, page 3\n", plain},
		{"2020\nday,cases\n1,\"2,5\"\n2,4\n", plain},
		{"  day   cases\n  1   2,5\n  2   4\n", plain},
		{"# by NumPy\n# day,cases\n1,2.5e0\n# a remark\n2,4\n", plain},
		{"place,day,cases,\n\"Rome; Italy\",1,2.5,\nSan Marino,2,4,\n", plain},
		{"day,cases\n(d),(people)\n1,2.5\n2,4\n", plain},
		{"day,cases\n1,\n2,NA\n3,−4\n", "[1 2 3] [NaN NaN -4]"},
		{"day;cases\n1;1.234\n2;2.000,5\n", "[1 2] [1234 2000.5]"},
		{"day;cases\n0,5;1,234\n2;1 000\n", "[0.5 2] [1.234 1000]"},
		{"day,cases\n1,\"1,234\"\n2,\"1,234,567\"\n", "[1 2] [1234 1.234567e+06]"},
		{"day,cases\n1,1.234\n", "[1] [1.234]"},
		{"day,cases\n2020-02-28,1\n2020-03-01 12:00,2\n", "[0 2.5] [1 2]"},
		{"day,cases\n12/01/1978,1\n13/01/1978,2\n", "[0 1] [1 2]"},
		{"day,cases\n1/13/78,1\n1/12/78,2\n", "[1 0] [1 2]"},
		{"day,cases\n5/1/20,1\n12/1/20,2\n2/2/20,3\n", "[0 7 28] [1 2 3]"},
		{"day;cases\n01.02.2020;1\n02.02.2020;2\n", "[0 1] [1 2]"},
		{"day,cases\n31 Jan 1978,1\n\"February 2, 1978\",2\n", "[0 2] [1 2]"},
		{"day,cases\n2020-W53,1\n2021-W01,2\n", "[0 7] [1 2]"},
	} {
		if got := series(c.text); got != c.want {
			t.Errorf("%q gives %s, want %s", c.text, got, c.want)
		}
	}
}

func TestRefusalsGiveRowAndCause(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"day,cases\n1,5\n2,\"1,234\"\n", `row 3: "1,234" in column 2 is ambiguous: it could be 1234 or 1.234`},
		{"day;cases\n1;987\n2;1.234\n", `row 3: "1.234" in column 2 is ambiguous`},
		{"day;cases\n1;2,5\n\n2;3.5\n", `row 4: "3.5" in column 2 has a decimal point, but "2,5" in row 2`},
		{"day,cases\n1,2\n2,3,5\n", "row 3: it has 3 cells and the header has 2"},
		{"day,cases\n01/02/2020,1\n02/02/2020,2\n", `row 2: the date "01/02/2020" is ambiguous`},
		{"day,cases\n2020-02-28,1\n2020-02-30,2\n", `row 3: "2020-02-30" in column 1 is not a date`},
		{"day,cases\n1,<5\n2,7\n3,8\n", `row 2: "<5" in column 2 is not a number`},
		{"day,cases\n1,5\n2,7\nTotal,12\n", `row 4: "Total" in column 1 is not a number`},
		{"day,cases\n1,1e999\n", "row 2: \"1e999\" in column 2 is too large"},
		{"day,cases\n1,2\n2,\"3\n3,4\n4,5\n", "row 3: a quotation mark"},
		{"day,cases,cases\n1,2,3\n", `row 1: two columns are named "cases"`},
		{"day,count\n1,2\n", `it has no column "cases"; its columns are "day", "count"`},
		{"1,2\n", "it has no header"},
		{"day,cases\n", "it has no row of numbers"},
		{"PK\x03\x04", "it is a workbook"},
		{"ab\x00\x01", "it is not text"},
		{strings.Repeat("1", MaxBytes+1), "it is larger than 4 MB"},
		{strings.Repeat("1\n", MaxRows+1), "it has more than 100000 rows"},
		{strings.Repeat("1,", MaxColumns+1), "row 1: it has more than 1000 columns"},
	} {
		if got := series(c.text); !strings.HasPrefix(got, c.want) {
			t.Errorf("%.60q gives %s, want %s", c.text, got, c.want)
		}
	}
}

func TestMatrixDropsLabels(t *testing.T) {
	for _, text := range []string{"1,2\n3,4.5\n", "young,old\n1,2\n3,4.5\n", "age;0-4;5+\n0-4;1;2\n5+;3;4,5\n", ",1,2\n1,1,2\n2,3,4.5\n", "\"\",V1,V2\n1,1,2\n2,3,4.5\n"} {
		table, err := Read([]byte(text))
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		if got, err := table.Matrix(); fmt.Sprint(got) != "[[1 2] [3 4.5]]" {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	table, _ := Read([]byte("1,2\n3,\n"))
	if _, err := table.Matrix(); err == nil || !strings.HasPrefix(err.Error(), "row 2: column 2 is empty") {
		t.Errorf("a gap gives %v", err)
	}
}

func TestDigitisedLayouts(t *testing.T) {
	const two = "[{S [1 2] [9 8]} {I [1.5] [3]}]"
	for _, c := range []struct{ text, want string }{
		{"1,5; 9,25\n2; 8\n", "[{ [1.5 2] [9.25 8]}]"},
		{"t,S,I\n1,9,\n1.5,,3\n2,8,\n", two},
		{"S,,I,\nX,Y,X,Y\n1,9,1.5,3\n2,8,,\n", two},
		{"x,S\n1,9\n2,8\n\nx,I\n1.5,3\n", two},
		{"x,y,curve\n1,9,S\n1.5,3,I\n2,8,S\n", two},
		{"time,0.2,0.4\n1,5,6\n2,7,8\n", "[{0.2 [1 2] [5 7]} {0.4 [1 2] [6 8]}]"},
		{"t,S\n1,2\n,3\n", "row 3: the value in column 2 has no time in column 1"},
		{"1\n2\n", "it has no points: it needs a column of time, then one for each curve"},
	} {
		curves, err := ReadCurves([]byte(c.text))
		got := fmt.Sprint(curves)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%q gives %s, want %s", c.text, got, c.want)
		}
	}
}

func TestAnyTextIsReadOrRefused(t *testing.T) {
	pieces := []string{"day", "cases", ",", ";", "\t", " ", "\n", "\"", "#", "1", "2,5", "1.234", "1/2/20", "NA", "X", "Y"}
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 30).Draw(t, "pieces"), "")
		if got := series(text); strings.Contains(got, "Inf") {
			t.Fatalf("%q gives %s", text, got)
		}
		if curves, err := ReadCurves([]byte(text)); err == nil && strings.Contains(fmt.Sprint(curves), "NaN") {
			t.Fatalf("%q gives %v", text, curves)
		}
	})
}
