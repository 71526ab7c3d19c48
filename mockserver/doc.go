// Package mockserver simulates devices that are reached by telnet: their login,
// modes, pager and errors, and a configuration that really changes.
//
// A [Model] is a built-in device or a device file, read once. A [Device] is one
// instance of it, whose state lasts across connections. In a test, [Start] does
// it all:
//
//	sw := mockserver.Start(t, "cisco_ios")
//	// ... dial sw.Addr and log in as admin, password admin ...
//	config := sw.RunningConfig()
//
// Every device is data on shared mechanisms: no code here names a vendor, and
// none knows how tscript's own client works. docs/mocks.md describes the files.
package mockserver
