# `make reports` and `make test` need only Go and make. docs/commands.md lists the targets.

GO          ?= go
OUT         ?= out
SPECS       ?= papers
FORMAT      ?= text
FUZZTIME    ?= 200000x
PLATFORMS   ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64
STATICCHECK ?= $(GO) run honnef.co/go/tools/cmd/staticcheck@v0.8.2
ACTIONLINT  ?= $(GO) run github.com/rhysd/actionlint/cmd/actionlint@v1.7.12
REPORT      := bin/report$(shell $(GO) env GOEXE)

export CGO_ENABLED := 0

.PHONY: reports build test check lint archive summary dist clean fuzz bench conformance

reports: build
	$(REPORT) build $(SPECS) -o "$(OUT)"

build:
	@$(GO) build -o $(REPORT) ./cmd/report

test:
	$(GO) test ./...

check: build
	@$(REPORT) check $(SPECS) --format $(FORMAT)

lint:
	@files=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .) && test -z "$$files" || { echo "run gofmt on:" $$files; exit 1; }
	$(GO) vet ./...
	$(STATICCHECK) ./...
	$(ACTIONLINT) .github/workflows/*.yml

archive: reports
	$(REPORT) archive "$(OUT)" -o dist/reports.tar.gz

# The index of the last build, for a CI job's page, where its links would lead nowhere.
summary:
	@sed -E 's/\[(([^][\\]|\\.)*)\]\([^()]*\/report\.md\)/\1/g' "$(OUT)/index.md"

dist:
	$(GO) run ./internal/dist dist $(PLATFORMS)

clean: build
	$(REPORT) clean "$(OUT)"
	rm -f $(REPORT) dist/reports.tar.gz dist/SHA256SUMS
	rm -f $(foreach p,$(PLATFORMS),dist/report-$(p).$(if $(filter windows-%,$(p)),zip,tar.gz))
	@rmdir bin dist 2>/dev/null || true

fuzz:
	for package in expr printed spec; do \
		$(GO) test ./internal/$$package -run '^$$' -fuzz '^FuzzParse$$' -fuzztime $(FUZZTIME) -fuzzminimizetime 20x || exit 1; \
	done

bench: build
	bash bench/run.sh

conformance:
	$(GO) run ./internal/sbml/conformance $(SUITE)
