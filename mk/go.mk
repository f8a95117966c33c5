# The Go binding.

.PHONY: test-go lint-go
test: test-go
lint: lint-go

test-go: installed
	$(BINDING) go test -count=1 -race ./...
	GOEXPERIMENT=cgocheck2 $(BINDING) go test -count=1 .
	$(BINDING) go run ./internal/bench 8

lint-go: installed
	$(BINDING) gofmt -d .
	$(BINDING) go vet ./...
