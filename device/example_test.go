package device_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/mockserver"
)

func Example() {
	sw := simulatedSwitch()
	defer sw.Close()

	ctx := context.Background()
	ios, err := device.LoadPlatform("cisco_ios")
	if err != nil {
		log.Fatal(err)
	}
	s, err := device.Open(ctx, device.Options{Address: sw.Addr, Platform: ios, User: "admin", Password: "admin", EnablePassword: "enable"})
	if err != nil {
		log.Fatal(err)
	}
	defer s.Close()

	for range 2 {
		result, err := s.Config(ctx, []string{"ntp server 192.0.2.10"}, device.ConfigOptions{})
		fmt.Println(result.Changed, err)
	}
	_, err = s.Command(ctx, "show nonsense", device.CommandOptions{})
	fmt.Println(device.KindOf(err))
	// Output:
	// true <nil>
	// false <nil>
	// rejected
}

func simulatedSwitch() *mockserver.Server {
	model, err := mockserver.Load("cisco_ios")
	if err != nil {
		log.Fatal(err)
	}
	sw, err := model.New(mockserver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	server, err := sw.Listen("127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	return server
}
