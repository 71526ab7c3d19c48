"""A benchmark job in netmiko: job.py ADDRESS HOSTS COMMANDS_FILE CONFIG_FILE"""
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from netmiko import ConnectHandler

host, port = sys.argv[1].split(":")
hosts = int(sys.argv[2])
commands, config = (Path(path).read_text().splitlines() for path in sys.argv[3:5])


def visit(_):
    with ConnectHandler(device_type="cisco_ios_telnet", host=host, port=int(port),
                        username="admin", password="admin", secret="enable", fast_cli=True) as switch:
        switch.enable()
        outputs = [switch.send_command(command, expect_string="sw#") for command in commands]
        if config:
            switch.send_config_set(config)
    return "\n".join(outputs)


with ThreadPoolExecutor(hosts) as pool:
    for outputs in pool.map(visit, range(hosts)):
        print(outputs)
