export const HELP = `Usage
  assertsite run [--] <command>                     run a command once as a debug build, with no set-up
  assertsite init                                   write assertsite.config.json, and print what each tool needs
  assertsite tsc [-p tsconfig.json] [tsc's flags]   build with your TypeScript; --watch works too
  assertsite tsc --build [projects] [tsc's flags]   build projects and those that they refer to
  assertsite list [paths] [--json]                  print every site with its id
  assertsite explain [ids] [--list sites.json]      find the sites of ids, or of a log on standard input;
                                                    --list may be repeated
  assertsite audit [--fix] [--json] [--] <command>  run the tests to find the checks that a release build must keep
  assertsite scan <folder or file>...               say whether what was built is a release build

Options come from assertsite.config.json, then from our entry in the tsconfig. Flags override them,
and go before the command of run or audit:
  -p, --project <path>           the tsconfig, or its folder
  --mode <debug|release>         by default release if NODE_ENV is production
  --root <folder>                what paths and globs are relative to
  --prefix <name>                goes before each site's file, and so into its id
  --include <glob>               may be repeated, as may --exclude and --adopt
  --exclude <glob>
  --adopt <entry>                node:assert, or JSON: '{"module":"devlop","names":["ok"]}'
  --values <true|false>
  --effects <keep|error|drop>
  --messages <keep|drop>
  -h, --help
  -v, --version

Exit codes
  0  done
  1  explain: an id is unknown, or the log has none
     audit: the tests need something that a release build removes
     scan: the output holds a debug site, or a check that a release build removes
  2  a bad flag, option or file, or a command that cannot be started
     audit: the command fails with every check on, is flaky, runs no site, or starts a process that escapes it
     scan: there is nothing to scan
  Otherwise assertsite tsc exits as tsc does, and assertsite run as its command does.`;
