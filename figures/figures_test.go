package figures

import (
	goflag "flag"
	"os"
	"path/filepath"
	"testing"
)

var keep = goflag.String("keep", "", "write the sample figures to this `directory`")

func TestSamples(t *testing.T) {
	for name, f := range samples() {
		files, err := Render(f)
		if err != nil {
			t.Error(name, err)
		}
		os.WriteFile(filepath.Join(*keep, name+".png"), files.PNG, 0o644)
		os.WriteFile(filepath.Join(*keep, name+".svg"), files.SVG, 0o644)
	}
}

func BenchmarkRender(b *testing.B) {
	all := samples()
	for _, name := range []string{"single", "panels", "many", "map", "bars", "tb"} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Render(all[name]); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
