package evaltest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Compiled builds programs into one binary in folder, and gives what each prints.
// They are all initialised together, so they may print only once main has begun.
func Compiled(folder string, programs []string) ([]string, error) {
	// A package main cannot be imported. Its stand-in has a name of the same length,
	// which is put right in the output, as are the paths in type arguments.
	const standIn, separator = "mAiN", "\x00end of program\x00"
	files := map[string]string{"go.mod": "module batch\ngo 1.26\n"}
	var imports, calls strings.Builder
	for i, program := range programs {
		files[fmt.Sprintf("p%d/p.go", i)] = strings.Replace(program, "package main", "package "+standIn, 1) + "\nfunc Main() { main() }\n"
		fmt.Fprintf(&imports, "import p%[1]d \"batch/p%[1]d\"\n", i)
		fmt.Fprintf(&calls, "p%d.Main()\nfmt.Print(%q)\n", i, separator)
	}
	files["main.go"] = fmt.Sprintf("package main\nimport \"fmt\"\n%sfunc main() {\n%s}\n", &imports, &calls)
	for name, content := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return nil, err
		}
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			return nil, err
		}
	}
	// Without optimisation the batch compiles in half the time.
	run := exec.Command("go", "run", "-trimpath", "-gcflags=batch/...=-N -l -dwarf=false", ".")
	var complaints strings.Builder
	run.Dir, run.Stderr = folder, &complaints
	out, err := run.Output()
	if err != nil {
		return nil, fmt.Errorf("%w: %s", err, &complaints)
	}
	outputs := strings.Split(string(out), separator)[:len(programs)]
	for i, output := range outputs {
		outputs[i] = strings.NewReplacer(standIn+".", "main.", fmt.Sprintf("batch/p%d.", i), "main.").Replace(output)
	}
	return outputs, nil
}
