package mockserver_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/tscript/tscript/mockserver"
)

func Example() {
	model, err := mockserver.Parse("lamp.yaml", "extends: generic\nconfig: set colour red")
	if err != nil {
		log.Fatal(err)
	}
	lamp, err := model.New(mockserver.Options{Hostname: "lamp1"})
	if err != nil {
		log.Fatal(err)
	}
	conn := lamp.Connect(context.Background())
	defer conn.Close()
	io.WriteString(conn, "admin\r\nadmin\r\nset colour blue\r\nexit\r\n")
	io.Copy(io.Discard, conn)

	fmt.Printf("%q\n", lamp.Commands())
	fmt.Print(lamp.RunningConfig())
	// Output:
	// ["set colour blue" "exit"]
	// set colour blue
}
