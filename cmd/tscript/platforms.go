package main

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/tscript/tscript/device"
)

func init() { commands = append(commands, platformsCommand) }

func platformsCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "platforms [NAME]",
		Short:             "List the platforms, or print one to start your own from",
		Example:           "  tscript platforms cisco_ios > my_switch.yaml",
		Args:              arguments(0, 1),
		ValidArgsFunction: completePlatforms,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
				for _, platform := range device.Platforms() {
					fmt.Fprintf(table, "%s\t%s\n", platform.Name(), platform.Description())
				}
				return table.Flush()
			}
			platform, err := device.LoadPlatform(args[0])
			if err == nil {
				_, err = io.WriteString(cmd.OutOrStdout(), platform.Source())
			}
			return err
		},
	}
}

func completePlatforms(*cobra.Command, []string, string) (names []string, _ cobra.ShellCompDirective) {
	for _, platform := range device.Platforms() {
		names = append(names, cobra.CompletionWithDesc(platform.Name(), platform.Description()))
	}
	return names, cobra.ShellCompDirectiveDefault
}
