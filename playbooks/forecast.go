package playbooks

import (
	"fmt"
	"slices"

	"github.com/tscript/tscript/playbooks/internal/expr"
)

// A forecast holds the names that a run is sure to need, so that a host that
// lacks one fails before it is contacted, and not halfway through a change.
type forecast struct {
	needs    []need
	needed   map[string]bool // the reads in needs
	set      map[string]bool // names that some step sets
	optional []expr.Path     // paths whose absence the playbook allows for
}

type need struct {
	at   string
	read expr.Read
}

func (f *forecast) assigned(names ...string) {
	if f.set == nil {
		f.set = map[string]bool{}
	}
	for _, name := range names {
		f.set[name] = true
	}
}

// notice is told of every expression.
func (f *forecast) notice(reads []expr.Read) {
	for _, read := range reads {
		same := func(p expr.Path) bool { return slices.Equal(p, read.Path) }
		if read.Certainty == expr.Optional && !slices.ContainsFunc(f.optional, same) {
			f.optional = append(f.optional, read.Path)
		}
	}
}

func (f *forecast) add(at string, reads []expr.Read) {
	if f.needed == nil {
		f.needed = map[string]bool{}
	}
	for _, read := range reads {
		if key := fmt.Sprint(read); read.Certainty == expr.Always && !f.needed[key] {
			f.needed[key] = true
			f.needs = append(f.needs, need{at, read})
		}
	}
}

func (f *forecast) addSteps(steps []*step) {
	for _, s := range steps {
		switch {
		case s.loop != nil && len(s.when) == 0:
			f.add(s.at, s.loop.over.Reads())
		case s.loop != nil:
		case len(s.when) > 0:
			f.add(s.at, s.when[0].Reads())
		default:
			f.add(s.at, s.reads)
			f.addSteps(s.main)
		}
	}
}

// later reports a path about which nothing can be said before the run.
func (f *forecast) later(path expr.Path) bool {
	if name := path[0]; f.set[name] || name == "output" {
		return true
	}
	return slices.ContainsFunc(f.optional, func(p expr.Path) bool { return len(p) <= len(path) && slices.Equal(p, path[:len(p)]) })
}

func (f *forecast) check(r *run) error {
	for _, n := range f.needs {
		if err := r.scope.Foresee(n.read, f.later); err != nil {
			return r.locate(n.at, err)
		}
	}
	return nil
}
