package version

import (
	"runtime"
	"runtime/debug"
	"testing"
)

func TestDescribe(t *testing.T) {
	commit := debug.BuildSetting{Key: "vcs.revision", Value: "0123456789abcdef"}
	modified := func(value string) debug.BuildSetting { return debug.BuildSetting{Key: "vcs.modified", Value: value} }
	for _, test := range []struct {
		settings []debug.BuildSetting
		want     string
	}{
		{nil, Release},
		{[]debug.BuildSetting{modified("true")}, Release},
		{[]debug.BuildSetting{commit, modified("false")}, Release + "+0123456789ab"},
		{[]debug.BuildSetting{modified("true"), commit}, Release + "+0123456789ab.dirty"},
		{[]debug.BuildSetting{{Key: "vcs.revision", Value: "42"}}, Release + "+42"},
	} {
		if got := describe(test.settings); got != test.want {
			t.Errorf("%v: got %s, want %s", test.settings, got, test.want)
		}
	}
}

func TestAllNamesTheProgramAndGo(t *testing.T) {
	if all := All(); all["report"] != String() || all["go"] != runtime.Version() {
		t.Errorf("got %v", all)
	}
}
