"""Usage: netmiko_client.py HOST PORT. Changes a port, reads it back and saves."""
import sys

from netmiko import ConnectHandler

switch = ConnectHandler(
    device_type="cisco_ios_telnet",
    host=sys.argv[1],
    port=int(sys.argv[2]),
    username="admin",
    password="admin",
    secret="enable",
    fast_cli=True,
)
switch.enable()
print("prompt:", switch.find_prompt())
switch.send_config_set(["interface gi0/4", "description by netmiko"])
print(switch.send_command("show running-config"))
print(switch.save_config())
switch.disconnect()
