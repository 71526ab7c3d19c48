package playbooks

import (
	"context"
	"fmt"
	"strings"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/engine"
)

func loadOption(l *loader, n stepNode) action {
	if !n.value.IsMap() || len(n.value.Pairs()) != 1 {
		n.value.Errorf("option takes one verb (will, wont, do or dont) and one option, as in option: {do: SGA}")
		return nil
	}
	pair := n.value.Pairs()[0]
	verb := strings.ToLower(pair.Key)
	if _, err := engine.ParseVerb(verb); err != nil {
		pair.KeyNode.Errorf("%v", err)
	}
	option := loadSetting(l, pair.Value, func(text string) (string, error) {
		_, err := engine.ParseOption(text)
		return text, err
	})
	l.step.label = "option " + verb + " " + pair.Value.Text()
	return with(option, func(r *run, option string) (outcome, error) {
		result, err := r.session.Option(r.ctx, verb, option)
		return outcome{Result: device.Result{Output: result}, name: "option " + verb + " " + option}, err
	})
}

func loadTelnetCommand(l *loader, n stepNode) action {
	name := loadSetting(l, n.value, func(text string) (string, error) {
		if strings.EqualFold(text, "synch") {
			return text, nil
		}
		_, err := engine.ParseCommand(text)
		return text, err
	})
	return with(name, func(r *run, name string) (outcome, error) {
		result, err := r.session.TelnetCommand(r.ctx, name, device.SendOptions{Safe: r.safe})
		return outcome{Result: result}, err
	})
}

func loadBinary(l *loader, n stepNode) action { return switching(l, n, (*device.Session).SetBinary) }

func loadLineMode(l *loader, n stepNode) action {
	return switching(l, n, (*device.Session).SetLineMode)
}

func switching(l *loader, n stepNode, set func(*device.Session, context.Context, bool) (string, error)) action {
	return with(loadSetting(l, n.value, parseBool), func(r *run, on bool) (outcome, error) {
		result, err := set(r.session, r.ctx, on)
		return outcome{Result: device.Result{Output: result}}, err
	})
}

// parseSide reads a width or a height, which NAWS sends in two bytes (RFC 1073).
var parseSide = wholeNumber(0, 65535)

func loadWindowSize(l *loader, n stepNode) action {
	var width, height setting[int]
	switch {
	case n.value.IsMap():
		f := fields(n.value, "width", "height")
		width, height = loadSetting(l, f.Need("width"), parseSide), loadSetting(l, f.Need("height"), parseSide)
	case n.value.IsList() && len(n.value.List()) == 2:
		sides := n.value.List()
		width, height = loadSetting(l, sides[0], parseSide), loadSetting(l, sides[1], parseSide)
	default:
		width, height = loadSetting(l, n.value, sideOf(0)), loadSetting(l, n.value, sideOf(1))
	}
	return func(r *run) (outcome, error) {
		f := r.filler()
		w, h := width.or(&f, 0), height.or(&f, 0)
		if f.err != nil {
			return outcome{}, f.err
		}
		return outcome{name: fmt.Sprintf("window_size %dx%d", w, h)}, r.session.SetWindowSize(r.ctx, w, h)
	}
}

// sideOf reads one number of a size such as 80x24.
func sideOf(index int) func(string) (int, error) {
	return func(text string) (int, error) {
		sides := strings.Split(strings.ToLower(text), "x")
		if len(sides) != 2 {
			return 0, fmt.Errorf("%q is not a window size; write 80x24, or {width: 80, height: 24}", text)
		}
		return parseSide(sides[index])
	}
}

func loadTelnetOptions(l *loader, n stepNode) action {
	noValue(n)
	l.step.label = "telnet_options"
	return func(r *run) (outcome, error) {
		table := map[string]any{}
		var lines []string
		for _, o := range r.session.TelnetOptions() {
			table[o.Name] = map[string]any{"number": o.Number, "ours": o.Local, "theirs": o.Remote}
			lines = append(lines, fmt.Sprintf("%s ours=%t theirs=%t", o.Name, o.Local, o.Remote))
		}
		return outcome{Result: device.Result{Output: strings.Join(lines, "\n")}, value: table}, nil
	}
}
