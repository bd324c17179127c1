package connection

import (
	"strings"
	"testing"
)

// with gives a good file in which later fields override earlier ones.
func with(fields string) string {
	return `{"iopub_port": 1, "stdin_port": 2, "hb_port": 3, "control_port": 4, "shell_port": 5, "key": "k", ` + fields + `}`
}

func TestAddress(t *testing.T) {
	for fields, want := range map[string]string{
		`"kernel_name": "petz"`:             "tcp 127.0.0.1:5",
		`"ip": "::1"`:                       "tcp [::1]:5",
		`"ip": "[::1]"`:                     "tcp [::1]:5",
		`"ip": "*"`:                         "tcp4 :5",
		`"ip": "a/b c", "transport": "ipc"`: "unix a/b c-5",
	} {
		file, err := parse([]byte(with(fields)))
		if err != nil {
			t.Fatal(err)
		}
		if network, address := file.Address("shell"); network+" "+address != want {
			t.Errorf("%s gives %s %s, want %s", fields, network, address, want)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":                              "not JSON",
		"[]":                            "a JSON array",
		"null":                          `no "iopub_port"`,
		with(`"key": null`):             `no "key"`,
		with(`"key": 5`):                `"key" is not a string`,
		with(`"ip": ""`):                `"ip" is empty`,
		with(`"transport": "udp"`):      `"udp"`,
		with(`"hb_port": 70000`):        `"hb_port" is 70000`,
		with(`"hb_port": "3"`):          `"hb_port" is "3"`,
		with(`"hb_port": 0`):            `"hb_port" is 0`,
		with(`"shell_port": 4`):         `"control_port" and "shell_port" are both 4`,
		with(`"curve_secretkey": "xy"`): "CURVE",
	} {
		if _, err := parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", text, err, want)
		}
	}
}
