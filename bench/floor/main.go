// Command floor does a benchmark job with the least work that waits for each prompt:
// a bare socket, hard-wired prompts, no negotiation and no checks.
//
//	floor ADDRESS HOSTS COMMANDS_FILE CONFIG_FILE
package main

import (
	"bytes"
	"log"
	"net"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
)

func main() {
	if len(os.Args) != 5 {
		log.Fatal("usage: floor ADDRESS HOSTS COMMANDS_FILE CONFIG_FILE")
	}
	hosts, err := strconv.Atoi(os.Args[2])
	check(err)
	commands, config := lines(os.Args[3]), lines(os.Args[4])
	var all sync.WaitGroup
	for range hosts {
		all.Go(func() { visit(os.Args[1], commands, config) })
	}
	all.Wait()
}

func visit(address string, commands, config []string) {
	conn, err := net.Dial("tcp", address)
	check(err)
	defer conn.Close()
	s := &socket{conn: conn}
	s.await("Username: ")
	s.ask("admin", "Password: ")
	s.ask("admin", "sw>")
	s.ask("enable", "Password: ")
	s.ask("enable", "sw#")
	s.ask("terminal length 0", "sw#")
	var outputs []byte
	for _, command := range commands {
		s.ask(command, "sw#")
		if outputs == nil {
			outputs, s.text = s.text, nil
		} else {
			outputs = append(outputs, s.text...)
		}
	}
	if len(config) > 0 {
		s.ask("configure terminal", "sw(config)#")
		for _, line := range config {
			s.ask(line, "sw(config)#")
		}
		s.ask("end", "sw#")
	}
	s.send("exit")
	_, err = os.Stdout.Write(outputs)
	check(err)
}

type socket struct {
	conn net.Conn
	text []byte // what the last wait read
}

func (s *socket) ask(line, prompt string) {
	s.send(line)
	s.await(prompt)
}

func (s *socket) send(line string) {
	_, err := s.conn.Write([]byte(line + "\r\n"))
	check(err)
}

func (s *socket) await(prompt string) {
	s.text = s.text[:0]
	for !bytes.HasSuffix(s.text, []byte(prompt)) {
		if len(s.text) == cap(s.text) {
			s.text = slices.Grow(s.text, max(len(s.text), 4096))
		}
		n, err := s.conn.Read(s.text[len(s.text):cap(s.text)])
		check(err)
		s.text = s.text[:len(s.text)+n]
	}
}

func lines(path string) []string {
	text, err := os.ReadFile(path)
	check(err)
	return strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' })
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
