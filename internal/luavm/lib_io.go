package luavm

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"

	lua "github.com/yuin/gopher-lua"
)

const (
	// maxOpenFiles keeps one script from taking the descriptors that other hosts need.
	maxOpenFiles = 200
	// fileSteps is about the time of a system call.
	fileSteps = 100
)

// A file is an open file or command. One with no handle is a standard stream:
// it prints what is written, and has nothing to read, since all hosts would share that.
type file struct {
	handle *os.File
	reader *bufio.Reader
	closed bool

	command *exec.Cmd // from io.popen
	kill    func()
	output  *capture
}

type ioState struct {
	meta          *lua.LTable
	input, output lua.LValue
	open          map[*file]bool
}

var ioLibrary = newLibrary(functions{
	"close":  ioClose,
	"flush":  onOutput(fileFlush),
	"input":  func(L *lua.LState) int { return chooseDefault(L, &stateOf(L).io.input, "r") },
	"lines":  ioLines,
	"open":   ioOpen,
	"output": func(L *lua.LState) int { return chooseDefault(L, &stateOf(L).io.output, "w") },
	"popen":  ioPopen,
	"read":   func(L *lua.LState) int { L.Insert(stateOf(L).io.input, 1); return fileRead(L) },
	"type":   ioType,
	"write":  onOutput(fileWrite),
})

var fileMethods = newLibrary(functions{
	"close": fileClose, "flush": fileFlush, "lines": fileLines, "read": fileRead,
	"seek": fileSeek, "setvbuf": fileFlush, "write": fileWrite,
})

func (s *State) openIO() *lua.LTable {
	s.io.meta = s.newTable(fileMethods)
	s.io.meta.RawSetString("__index", s.io.meta)
	s.io.input, s.io.output = s.fileValue(&file{}), s.fileValue(&file{})
	t := s.newTable(ioLibrary)
	t.RawSetString("stdin", s.io.input)
	t.RawSetString("stdout", s.io.output)
	t.RawSetString("stderr", s.fileValue(&file{}))
	return t
}

func (s *State) fileValue(f *file) lua.LValue { return &lua.LUserData{Value: f, Metatable: s.io.meta} }

func (s *State) openFile(f *file) lua.LValue {
	if s.io.open == nil {
		s.io.open = map[*file]bool{}
	}
	s.io.open[f] = true
	return s.fileValue(f)
}

func checkFileCount(L *lua.LState) {
	if len(stateOf(L).io.open) >= maxOpenFiles {
		overLimit(L, "the script has %d files open: close each when it is done with", maxOpenFiles)
	}
}

func (st *ioState) close(f *file) error {
	delete(st.open, f)
	f.closed = true
	err := f.handle.Close()
	if f.command != nil {
		err = f.command.Wait()
		f.kill()
	}
	return err
}

// closeAll gives each command a moment to finish with what it was sent.
func (st *ioState) closeAll() {
	for f := range st.open {
		if f.command != nil {
			defer time.AfterFunc(orphanGrace, f.kill).Stop()
		}
	}
	for f := range st.open {
		st.close(f)
	}
}

// pushOutcome gives true, or nil, a message and the system's error number.
func pushOutcome(L *lua.LState, err error) int {
	spend(L, fileSteps)
	if err == nil {
		return push(L, lua.LTrue)
	}
	stateOf(L).poll(L)
	number, _ := errors.AsType[syscall.Errno](err)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("%s: %w", cause.Path, cause.Err)
	}
	return push(L, lua.LNil, lua.LString(err.Error()), lua.LNumber(number))
}

var openModes = map[string]int{
	"r": os.O_RDONLY, "w": os.O_WRONLY | os.O_CREATE | os.O_TRUNC, "a": os.O_WRONLY | os.O_CREATE | os.O_APPEND,
	"r+": os.O_RDWR, "w+": os.O_RDWR | os.O_CREATE | os.O_TRUNC, "a+": os.O_RDWR | os.O_CREATE | os.O_APPEND,
}

func openPath(L *lua.LState, mode string) (lua.LValue, error) {
	flags, ok := openModes[strings.Replace(mode, "b", "", 1)]
	if !ok {
		L.ArgError(2, "invalid mode")
	}
	checkFileCount(L)
	spend(L, fileSteps)
	handle, err := os.OpenFile(checkString(L, 1), flags, 0o666)
	if err != nil {
		return lua.LNil, err
	}
	return stateOf(L).openFile(&file{handle: handle, reader: bufio.NewReader(handle)}), nil
}

func mustOpenPath(L *lua.LState, mode string) lua.LValue {
	v, err := openPath(L, mode)
	if err != nil {
		fail(L, "%v", err)
	}
	return v
}

func ioOpen(L *lua.LState) int {
	v, err := openPath(L, optString(L, 2, "r"))
	if err != nil {
		return pushOutcome(L, err)
	}
	return push(L, v)
}

func chooseDefault(L *lua.LState, current *lua.LValue, mode string) int {
	if isText(L.Get(1)) {
		*current = mustOpenPath(L, mode)
	} else if L.Get(1) != lua.LNil {
		checkFile(L)
		*current = L.Get(1)
	}
	return push(L, *current)
}

func onOutput(method lua.LGFunction) lua.LGFunction {
	return func(L *lua.LState) int {
		L.Insert(stateOf(L).io.output, 1)
		return method(L)
	}
}

func ioClose(L *lua.LState) int {
	if L.GetTop() == 0 {
		L.Push(stateOf(L).io.output)
	}
	return fileClose(L)
}

func asFile(v lua.LValue) *file {
	if data, ok := v.(*lua.LUserData); ok {
		f, _ := data.Value.(*file)
		return f
	}
	return nil
}

func ioType(L *lua.LState) int {
	switch f := asFile(L.CheckAny(1)); {
	case f == nil:
		return push(L, lua.LNil)
	case f.closed:
		return push(L, lua.LString("closed file"))
	}
	return push(L, lua.LString("file"))
}

func checkFile(L *lua.LState) *file {
	f := asFile(L.Get(1))
	if f == nil {
		L.ArgError(1, "file expected")
	} else if f.closed {
		fail(L, "attempt to use a closed file")
	}
	return f
}

var errStandardStream = errors.New("a standard stream can only be written to")

func fileClose(L *lua.LState) int {
	f := checkFile(L)
	if f.handle == nil {
		return pushOutcome(L, errStandardStream)
	}
	err := stateOf(L).io.close(f)
	if f.command != nil {
		write(L, string(f.output.text))
	}
	return pushOutcome(L, err)
}

// fileFlush has nothing to do: writes are not buffered, so a failed script loses none.
func fileFlush(L *lua.LState) int {
	checkFile(L)
	return push(L, lua.LTrue)
}

// fileWrite writes its arguments at once, so that hosts which append to one file keep their lines whole.
func fileWrite(L *lua.LState) int {
	f, out := checkFile(L), builder{L: L}
	for i := 2; i <= L.GetTop(); i++ {
		out.add(checkString(L, i))
	}
	if f.handle == nil {
		write(L, out.text.String())
		return push(L, lua.LTrue)
	}
	if f.reader.Buffered() > 0 {
		if _, err := f.seek(0, io.SeekCurrent); err != nil {
			return pushOutcome(L, err)
		}
	}
	_, err := f.handle.WriteString(out.text.String())
	return pushOutcome(L, err)
}

func (f *file) seek(offset int64, whence int) (int64, error) {
	if f.handle == nil {
		return 0, errStandardStream
	}
	if whence == io.SeekCurrent {
		offset -= int64(f.reader.Buffered())
	}
	pos, err := f.handle.Seek(offset, whence)
	if err == nil {
		f.reader.Reset(f.handle)
	}
	return pos, err
}

func fileSeek(L *lua.LState) int {
	whence, ok := map[string]int{"set": io.SeekStart, "cur": io.SeekCurrent, "end": io.SeekEnd}[optString(L, 2, "cur")]
	if !ok {
		L.ArgError(2, "invalid option")
	}
	pos, err := checkFile(L).seek(int64(optInt(L, 3, 0)), whence)
	if err != nil {
		return pushOutcome(L, err)
	}
	return push(L, lua.LNumber(pos))
}
