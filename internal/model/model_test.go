package model

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"epirepro/internal/expr"
	"epirepro/internal/spec"
)

func compile(t testing.TB, text string) *System {
	t.Helper()
	s, err := spec.Parse("x.yaml", []byte("spec: 1\n"+text))
	if err != nil {
		t.Fatal(err)
	}
	return Compile(s, s.Scenarios[0])
}

func TestFlows(t *testing.T) {
	m := compile(t, `
model:
  define: {k: mu + gamma, force: beta*I/N}
  equations:
    S: mu*(S + I) - force*S - mu*S
    I: I*S/N*beta - k*I
    T: p*gamma*I - d*T
    R: (1 - p)*gamma*I
    M: b*(1 - M)*I - (d - e*I)*M
    W: burst*d*T - c*W
parameters: {mu: 1, gamma: 1, beta: 1, N: 1, p: 1, b: 1, d: 1, e: 1, burst: 100, c: 1}`)
	var got []string
	for _, f := range m.Flows() {
		got = append(got, fmt.Sprint(f.From, ">", f.To, " ", f.Rate))
	}
	want := []string{"-1>0 mu*(S + I)", "0>1 I*S/N*beta", "0>-1 mu*S", "1>-1 mu*I", "1>2 p*gamma*I", "1>3 (1 - p)*gamma*I", "2>-1 d*T",
		"-1>4 b*(1 - M)*I", "4>-1 (d - e*I)*M", "-1>5 burst*d*T", "5>-1 c*W"}
	if !slices.Equal(got, want) || fmt.Sprint(m.Populations()) != "[[0 1 2 3] [4] [5]]" {
		t.Errorf("got %q in %v", got, m.Populations())
	}
}

func TestDerivedParametersFollow(t *testing.T) {
	m := compile(t, "model: {equations: {x: births}}\nparameters: {births: mu*N, mu: 1/life, life: 4, N: 100}")
	gradient := []float64{1, 0, 0, 0}
	m.Chain(m.Values, gradient)
	if got := m.With(m.Values, 2, 10); !slices.Equal(got, []float64{10, 0.1, 10, 100}) || !slices.Equal(gradient, []float64{1, 100, -6.25, 0.25}) {
		t.Errorf("got %v and the gradient %v", got, gradient)
	}
}

func TestDefinitionsAreSharedNotPasted(t *testing.T) {
	text := "model:\n  equations: {x: d60}\n  define:\n    d0: x\n"
	for i := range 60 {
		text += fmt.Sprintf("    d%d: d%d + d%[2]d\n", i+1, i)
	}
	m := compile(t, text)
	if got := m.At(nil).Partials(0, []float64{1}); got[0] != 1<<60 || m.Flows() == nil {
		t.Errorf("got %v", got)
	}
}

func TestGridHitsWholeTimes(t *testing.T) {
	for k, time := range Grid(100, 100) {
		if time != float64(k) {
			t.Errorf("row %d is at %v", k, time)
		}
	}
}

func tuberculosis(t testing.TB) *System {
	s, err := spec.Load("../../papers/tb-diabetes.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return Compile(s, s.Scenarios[0])
}

func TestStepsDoNotAllocate(t *testing.T) {
	m := tuberculosis(t)
	run := m.Start(m.Values, m.Initial(m.Values), RunOptions{Tolerance: Fine})
	if n := testing.AllocsPerRun(100, func() { _ = run.Advance(1000) }); n != 0 || run.Time() == 0 {
		t.Errorf("got %v allocations a step", n)
	}
}

// byHand is the same right-hand side, written directly in Go.
func byHand(p []float64) func(t float64, x, dx []float64) {
	beta, mu, alpha, epsilon, psi1, psi2, w1, w2, q, delta1, delta2 := p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7], p[8], p[9], p[10]
	n1, n2, sigma1, sigma2, p1, p2, d1, d2, theta, tau := p[11], p[12], p[13], p[14], p[15], p[16], p[17], p[18], p[19], p[20]
	return func(_ float64, x, dx []float64) {
		s1, e1, i1, r1, s2, e2, i2, r2, t := x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7], x[8]
		lambda := beta * (i1 + epsilon*i2)
		dx[0] = mu - (alpha+mu+lambda)*s1
		dx[1] = (1-p1)*lambda*s1 - (alpha+mu+sigma1+psi1)*e1
		dx[2] = p1*lambda*s1 + sigma1*e1 + (1-q)*delta1*t - (mu+d1+tau*alpha+w1+n1)*i1
		dx[3] = n1*i1 + q*delta1*t - (alpha+mu)*r1
		dx[4] = alpha*s1 - (mu+theta*lambda)*s2
		dx[5] = alpha*e1 + theta*(1-p2)*lambda*s2 - (mu+theta*sigma2+psi2)*e2
		dx[6] = tau*alpha*i1 + theta*p2*lambda*s2 + theta*sigma2*e2 + theta*(1-q)*delta2*t - (mu+d2+w2+n2)*i2
		dx[7] = alpha*r1 + n2*i2 + q*delta2*t - mu*r2
		dx[8] = w1*i1 + w2*i2 + psi1*e1 + psi2*e2 - mu*t
	}
}

var somewhere = []float64{0.3, 0.05, 0.1, 0.02, 0.2, 0.07, 0.11, 0.09, 0.06}

func TestCompiledMatchesGo(t *testing.T) {
	m := tuberculosis(t)
	got, want := make([]float64, 9), make([]float64, 9)
	m.At(m.Values).F(0, somewhere, got)
	byHand(m.Values)(0, somewhere, want)
	if !slices.EqualFunc(got, want, near) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The two take turns, so that a busy machine slows both alike.
func BenchmarkRightHandSide(b *testing.B) {
	const calls = 1000
	m, dx := tuberculosis(b), make([]float64, 9)
	sides, spent := []func(float64, []float64, []float64){m.At(m.Values).F, byHand(m.Values)}, [2]float64{}
	for b.Loop() {
		for i, f := range sides {
			start := time.Now()
			for range calls {
				f(0, somewhere, dx)
			}
			spent[i] += float64(time.Since(start))
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(spent[0]/float64(b.N*calls), "ns/compiled")
	b.ReportMetric(spent[1]/float64(b.N*calls), "ns/go")
	b.ReportMetric(spent[0]/spent[1], "ratio")
}

const robertson = `model:
  equations: {x: -0.04*x + 1e4*y*z, y: 0.04*x - 1e4*y*z - 3e7*y^2, z: 3e7*y^2}
initial: {x: 1}`

func solveRobertson(t testing.TB, m *System) (x float64) {
	err := m.Start(nil, m.Initial(nil), RunOptions{Tolerance: Fine}).Sample([]float64{4e5}, m.Function(expr.Variable("x")), func(_ int, values []float64) error {
		x = values[0]
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// The reference is SciPy's Radau at rtol 1e-12.
func TestRobertson(t *testing.T) {
	if x := solveRobertson(t, compile(t, robertson)); math.Abs(x/0.00493827452098-1) > 1e-9 {
		t.Errorf("got %v", x)
	}
}

func BenchmarkRobertson(b *testing.B) {
	m := compile(b, robertson)
	for b.Loop() {
		solveRobertson(b, m)
	}
}
