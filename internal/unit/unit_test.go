package unit

import (
	"fmt"
	"testing"
)

func TestCut(t *testing.T) {
	for text, want := range map[string]string{
		"0.45 per day": "0.45|per day", "0.05 day⁻¹": "0.05|day⁻¹", "0.05 day^-1": "0.05|day⁻¹", "0.05 day−1": "0.05|day⁻¹",
		"0.05/day": "0.05|1/day", "0.05 / year": "0.05|1/year", "0.05 1/day": "0.05|1/day", "1/day": "1|1/day", "0.3 (1/day)": "0.3|1/day",
		"1/(70*365) days^{-1}": "1/(70*365)|days⁻¹", `0.2\,\text{day}^{-1}`: "0.2|day⁻¹", "14 days": "14|days", "14days": "14|days",
		"4.7×10⁻⁴ person⁻¹ day⁻¹": "4.7×10⁻⁴|person⁻¹ day⁻¹", "5% per annum": "5%|per annum", "25 [Humans/Week]": "25|Humans/Week",
		"1e-3 mm^3/(cell·day)": "1e-3|mm^3/(cell·day)", "0.1 /(person day)": "0.1|1/(person day)",
		// These would lose a factor or a term.
		"1.5 million": "", "20 per 1000 per year": "", "5 per cent": "", "1/(14 days)": "", "2 S": "", "3 days + 1": "", "3 days - 2": "", "2 per": "", "3 days*7": "",
	} {
		got := ""
		if value, unit, found := Cut(text); found {
			got = value + "|" + unit
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestTimes(t *testing.T) {
	for text, want := range map[string]string{"1/Day": "[day]", "yr^-1": "[year]", "person-years": "[year]", "days/year": "[day year]", "cells/mL": "[]", "host's share": "[]"} {
		if got := fmt.Sprint(Times(text)); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	for x, want := range map[float64]bool{365: true, 360: true, 1.0 / 52: true, 7: true, 12: true, 30: true, 1: false, 2: false, 70: false, 1000: false} {
		if IsConversion(x) != want {
			t.Errorf("%v: want %v", x, want)
		}
	}
}
