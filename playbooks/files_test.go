package playbooks_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/playbooks"
)

func TestAFileRunsHoweverItWasSaved(t *testing.T) {
	const text = "vars: {vlan: 010, version: 1.10, ok: no}\r\nsteps:\r\n  - command: |\r\n      echo {{ vlan }} {{ version }} {{ ok }} Zürich\r\n"
	for _, saved := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		h := newHost(t, "generic")
		encoded, err := saved.NewEncoder().String(text)
		must(t, err)
		if h.passes(encoded, "ok"); h.received("echo 010 1.10 no Zürich") != 1 {
			t.Errorf("%v: the device received %q", saved, h.mock.Commands())
		}
	}
}

func TestIncludes(t *testing.T) {
	h := newHost(t, "generic")
	write(t, "parts/outer.yaml", "vars: {greeting: hello, who: nobody}\nsteps:\n- include: inner.yaml")
	write(t, "parts/inner.yaml", "- log: '{{ greeting }} {{ who }}'\n- assert: who ~= 'c'")
	write(t, "parts/a.cfg", "set a b")
	const text = `
vars: {who: a}
steps:
  - include: parts/outer.yaml
  - {config: {file: "parts/{{ who }}.cfg"}, when: false}
  - {include: parts/inner.yaml, loop: [b, c], vars: {who: "{{ item }}"}}
`
	h.fails(text, device.KindAssert, filepath.FromSlash("parts/inner.yaml:2"))
	h.logged("hello a", "hello b", "hello c")
	if got := filepath.ToSlash(strings.Join(h.load(text).Files(), " ")); got != "p.yaml parts/outer.yaml parts/inner.yaml parts/a.cfg" {
		t.Errorf("the files are %s", got)
	}
}

func TestWriteFile(t *testing.T) {
	h := newHost(t, "generic")
	h.env.Vars["folder"] = filepath.Join(t.TempDir(), "deep", "down")
	h.passes(`
- command: show version
- write_file: {path: "out/{{ host.name }}.txt", content: old}
- write_file: {path: "out/{{ host.name }}.txt", content: "{{ output }}\n"}
- write_file: {path: "{{ folder }}/all.txt", content: "{{ {item} }}\n", append: true}
  loop: [a, b]
`, "ok ok ok ok ok")
	for path, want := range map[string]string{
		"out/sw1.txt": "Plain line device, version 1.0\n", h.env.Vars["folder"].(string) + "/all.txt": "[\"a\"]\n[\"b\"]\n",
	} {
		if got, err := os.ReadFile(path); string(got) != want {
			t.Errorf("%s holds %q, %v; want %q", path, got, err, want)
		}
	}
	h.fails("- write_file: {path: out/sw1.txt/x, content: x}", device.KindScript, "cannot write")
}

func TestAHostCannotSteerAPath(t *testing.T) {
	h := newHost(t, "generic")
	root, err := os.Getwd()
	must(t, err)
	must(t, os.MkdirAll("a/b", 0o700))
	t.Chdir("a/b")
	names := []string{"..", ".", "../x", `..\x`, "../../y", root + "/z", "Gi0/1", "con", "a\nb"}
	for _, name := range names {
		h.env.Host["name"], h.env.Host["dir"] = name, name
		h.passes(`
vars: {dir: safe, via: "{{ host.name }}"}
steps:
  - write_file: {path: "out/{{ host.name }}/{{ dir }}/{{ via }}", content: x}
`, "ok")
	}
	var written []string
	must(t, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && entry.Name() != "p.yaml" {
			written = append(written, filepath.Dir(filepath.Dir(filepath.Dir(path))))
		}
		return err
	}))
	if want := slices.Repeat([]string{filepath.Join(root, "a", "b", "out")}, len(names)); !slices.Equal(written, want) {
		t.Errorf("the files went below %q", written)
	}
}

func TestTheManualsExamplesRun(t *testing.T) {
	examples := playbooks.ManualExamples(t)
	if len(examples) < 10 {
		t.Fatalf("found only %d examples", len(examples))
	}
	for _, text := range examples {
		t.Run("", func(t *testing.T) {
			h := newHost(t, "extends: cisco_ios\nadd_config: \"archive\\n path flash:archive\"")
			h.env.Host["vlans"] = "10 20"
			write(t, "base.cfg", "snmp-server location {{ host.site }}")
			write(t, "vlan.yaml", "- config: vlan {{ id }}")
			write(t, "ports.textfsm", portsTemplate)
			if err := h.run(text); err != nil {
				t.Errorf("%s\n%v", text, err)
			}
		})
	}
}
