# What every platform starts from. Patterns are Go regular expressions, matched against one line.
login:
  user:
    - '(?i)^\s*(please enter )?(login( name)?|user ?(name|id)?|account) ?: *$'
    - '^(?:[^L\s]\S*|L[^a\s]\S*|La[^s\s]\S*) login: $'   # "host login: ", but not "Last login: "
  password:
    - '(?i)^\s*(please enter |enter |login )?pass(word|wd|code) ?: *$'
  maybe_user:
    - '(?i)(user ?name|login name|login as|enter (your )?login|用户名|ユーザー?名)[^:：]{0,20}[:：>] *$'
  maybe_password:
    - '(?i)(pass(word|wd|code|phrase)|secret|密码|パスワード)[^:：]{0,60}[:：>?] *$'
  refused:
    - '(?i)(login|logon|password|authentication|authorization|user ?name).{0,30}(invalid|incorrect|fail|error|wrong|denied)'
    - '(?i)(bad|invalid|incorrect|wrong) (password|secret|user|login|credential)'
    - '(?i)(access|permission) denied|but none set|password is not set|account.{0,20}locked|^\s*fail!'
  busy:
    - '(?i)already in use|(port|line) (is )?(in use|busy)|(session|connection|user)s? limit'
    - '(?i)(too many|maximum( number of)?|max|no (more|free|available)) .{0,24}(session|connection|user|login|line|vty|tty)'
    - '(?i)all .{0,24}(lines|interfaces|sessions|ports|vtys?) .{0,12}(used|busy|in use|occupied)'
  expired:
    - '(?i)(old|new|current)\)? (unix )?password ?[:>] *$'
  answers:
    - {match: '(?i)(press|hit|strike) (any key|<?(enter|return)>?)', reply: ""}
    - {match: "(?i)press 'a' to accept", key: a}
    - match: '(?i)change (the |your )?(password )?now\?.*[\])]:? *$'
      reply: "N"
      warn: the device asks for the password to be changed; declined
    - {match: '(?i)initial configuration dialog\? *\[.*\]:? *$', reply: "no"}
    - {match: '(?i)terminate autoinstall\? *\[.*\]:? *$', reply: "yes"}
    - {match: '(?i)(run the setup wizard|see the software license).*[\])]:? *$', reply: "n"}

pagers:
  - {match: '^\s*CTRL\+C .*a All\s*$', key: a}
  - {match: '^\s*-- \[Q quit\|D dump.*\]\s*$', key: D}
  - {match: '(?i)^\s*<?-{1,5} ?\(?(more|つづく)( ?\(?\d+%\)?)?\)? ?-{1,5}>?(\(\d+%\))?\s*$', key: " "}
  - {match: '(?i)^\s*-+ ?more ?-+,? .*(control-c|ctrl\+c.*-|\(q\)uit.*)\s*$', key: " "}
  - {match: '(?i)^\s*(more: <space>|press (<space>|space|any key) (bar )?(to|for) (continue|more))', key: " "}

# What is surely a question when the device stops there.
questions:
  - '(?i)[\[(<]\s*(confirm|y(es)?(\(yes\))?\s*(/|\||,|or)\s*n(o)?\b[^\]]*?)\s*[\])>][\s:?.]*(\[[^\]]*\][\s:?]*)?$'
  - '\S ?\[[^\]]*\] ?[?:] *$'
  - '\pL.*\? *(\[[^\]]*\] *)?$'
  - '(?i)(pass(word|phrase)|user ?name|login) ?: *$'
  - '(?i)^\s*(please )?(enter|select|choose|type|input|specify|confirm|retype) .*: *$'

# Messages that a device prints whenever it likes.
logs:
  - '^(\d+: +)?(\S+: ?)?([*.]?([A-Z][a-z]{2} +\d|\d+[-:/ wdy])[^%]{0,70})?%[A-Z][A-Z0-9_]*(-[A-Z0-9_]+)*-[0-7]-[A-Za-z0-9_]+ ?:'
  - '^[%#]?[A-Z][a-z]{2} +\d+ [\d: .+-]{8,30}(\S+ )+?(%%\d*)?[A-Z0-9_]+/\d/\w+'
  - '^\[ *\d+\.\d{6}\] '
log_commands:
  - '(?i)log|\blo\b|trapbuffer|dmesg|journalctl|^\s*(more|cat|tail|head|grep)\b'

keys:
  special: "?\t"

# Shorter forms belong to each platform: elsewhere "sh" is a shell, and "dis" is "disable".
read_only:
  - '(?i)^\s*(sho|show|disp|display)\s'
not_read_only:
  - '(?i)\|\s*(red|te|ap|sa|tf|req|(re?|t|a)\s)|\s>|>\s*[\w-]+:|;'

config:
  comments: ['^[!#]']
  free_text: '"|(^|\s)(description|remark|location|contact|comment|name)\s+'
  not_edits: ['^(top|up( \d+)?|root|pwd)$', '^(do|run) ']
  closers: ['^(exit|quit|end|return|exit-[\w-]+)$']
  text_prompts: ['(?i)enter (text message|macro commands)|end with (the character|a blank line)|input banner|^> $']
  blocks:
    - start: '^banner (?:[\w-]+ )?(?P<delimiter>\^C|[^\w\s]|\w$)'
