package spec

import (
	"strings"
	"testing"
)

func TestFaultsOfEachKindHaveAPosition(t *testing.T) {
	const decay = "model: {equations: {I: -k*I}}\nparameters: {k: 1}\n"
	change := func(text string) string { return decay + "scenarios: {a: {changes: [" + text + "]}}" }
	for text, want := range map[string]string{
		"model: {equations: {I: -I(t - tau)}}\nparameters: {tau: -2}":                                     "3:19: a delay must be 0 or more; that of I(t - tau) is -2",
		"model: {equations: {I: -I(t - 1 + 3)}}":                                                          "2:25: a delay must be 0 or more",
		"model: {equations: {I: -I(t - I)}}":                                                              "2:25: the delay I depends on the states",
		"model: {equations: {I: -k(t - 1)*I}}\nparameters: {k: 1}":                                        "2:25: k is constant",
		"model: {equations: {I: -I(t - 1)}}\nparameters: {t: 1}":                                          "2:25: I(t - 1) is read as a past value",
		"model: {define: {a: I(t - 1)}, equations: {I: -a(t - 1)}}":                                       "2:48: a(t - 1) is the past of a past value",
		"model: {equations: {I: -I(t - 1)}}\nhistory: {I: I}":                                             "3:14: I depends on the states",
		"model: {equations: {I: -I(t - 1)}}\nhistory: {J: 1}":                                             "3:11: unknown state J",
		decay + "history: {I: 1}":                                                                         "4:10: history gives the states before time 0",
		decay + "initial: {I: 1}\nfigures: {kind: trajectory, until: 1, states: [I(t - 1)]}":              "5:48: I(t - 1) is not in the model",
		"model: {order: 1.2, equations: {I: -I}}":                                                         "2:16: the order must be above 0 and at most 1; got 1.2",
		"model: {order: a, equations: {I: -I}}\nparameters: {a: 1}\nscenarios: {b: {parameters: {a: 0}}}": "4:33: the order must be above 0",
		"model: {order: a, equations: {I: -I}}\nparameters: {a: {value: 1, range: [0.5, 2]}}":             "3:25: the range of the order",
		"model: {order: I, equations: {I: -I}}":                                                           "2:16: I depends on the states",
		"model: {derivative: caputo, equations: {I: -I}}":                                                 "2:21: a fractional derivative needs its order",
		"model: {order: 1, derivative: kaputo, equations: {I: -I}}":                                       "2:31: unknown derivative kaputo",
		"model: {period: 0, equations: {I: -I}}":                                                          "2:17: the period must be a number above 0",
		"model: {period: 365, equations: {I: -I*cos(2*pi*t/360)}}":                                        "2:17: the equations do not repeat with the period 365",
		"model: {period: 1, equations: {I: \"-I*if(t < 5, 1, 2)\"}}":                                      "2:17: the equations do not repeat",
		change("{parameters: {k: 2}}"):                                                                    "4:27: a change needs `at`",
		change("{at: 1, when: I > 1}"):                                                                    "4:41: a change takes `at` or `when`",
		change("{at: 1, once: true}"):                                                                     "4:41: `after`, `once` and `at_start` go with `when`",
		change("{when: 30}"):                                                                              "4:34: `when` takes a condition",
		change("{when: I = 3}"):                                                                           "4:34: a run passes through I = 3",
		change("{when: I > 3, after: -k}"):                                                                "4:48: the wait before a change must be 0 or more",
		strings.Replace(change("{at: 1, parameters: {k: 0.5}}"), "{eq", "{order: k, eq", 1):               "4:51: k cannot change during a run, since it sets the order",
		strings.Replace(change("{at: 1, states: {I: 2}}"), "{eq", "{order: 0.5, eq", 1):                   "4:47: a change cannot set a state of a fractional model",
		strings.Replace(change("{at: 1, parameters: {k: 2}}"), "{equations: {I: -k*I}", "{define: {f: k*I}, equations: {I: -f(t - 1)}", 1): "4:51: k cannot change during a run, since f(t - 1) would need its old value",
	} {
		if _, err := Parse("p.yaml", []byte("spec: 1\n"+text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", text, err, want)
		}
	}
}
