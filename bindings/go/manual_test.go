package dsw_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The page's first Go block is a program, and each later one goes on at the end of its main function.
// Its shell block is run first, in an empty folder.
func TestTheManualsSamples(t *testing.T) {
	page := string(must(os.ReadFile("../../docs/go.md")))
	blocks := map[string][]string{}
	for _, block := range regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$").FindAllStringSubmatch(page, -1) {
		blocks[block[1]] = append(blocks[block[1]], block[2])
	}
	folder := t.TempDir()
	program := strings.TrimSuffix(blocks["go"][0], "}\n") + strings.Join(blocks["go"][1:], "") + "}\n"
	ok(os.WriteFile(filepath.Join(folder, "main.go"), []byte(program), 0o600))
	setUp := strings.ReplaceAll(blocks["sh"][0], "/path/to/dsw", `"$CHECKOUT"`)

	var complaints strings.Builder
	command := exec.Command("sh", "-ec", setUp+"go run .")
	command.Dir, command.Stderr = folder, &complaints
	command.Env = append(command.Environ(), "CHECKOUT="+must(filepath.Abs("../..")))
	printed, err := command.Output()
	if err != nil {
		t.Fatal(err, "\n", &complaints)
	}
	equal(t, string(printed), strings.Join(blocks["output"], ""))
}
