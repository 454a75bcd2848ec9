# `make reports` and `make test` need only Go and make.

GO          ?= go
OUT         ?= out
SPECS       ?= papers
FUZZTIME    ?= 30s
STATICCHECK ?= $(GO) run honnef.co/go/tools/cmd/staticcheck@v0.8.2
ACTIONLINT  ?= $(GO) run github.com/rhysd/actionlint/cmd/actionlint@v1.7.12
REPORT      := bin/report$(shell $(GO) env GOEXE)

export CGO_ENABLED := 0

.PHONY: reports build test check lint fuzz bench conformance

reports: build
	$(REPORT) build $(SPECS) -o "$(OUT)"

build:
	$(GO) build -o $(REPORT) ./cmd/report

test:
	$(GO) test ./...

lint:
	@unformatted=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .) && test -z "$$unformatted" || { echo "run gofmt on:" $$unformatted; exit 1; }
	$(GO) vet ./...
	$(STATICCHECK) ./...

fuzz:
	for package in expr printed spec; do \
		$(GO) test ./internal/$$package -run '^$$' -fuzz '^FuzzParse$$' -fuzztime $(FUZZTIME) || exit 1; \
	done

bench: build
	bash bench/run.sh

conformance:
	$(GO) run ./internal/sbml/conformance $(SUITE)
