name: just
description: Saves and runs a project's commands
homepage: https://just.systems
repository: https://github.com/casey/just
releases:
  1.58.0:
    x86_64-linux:
      url: npm:rust-just-linux-x64@1.58.0
      sha256: 1ae8bf8b3382ce5cafef28dec185392b0ccb2adb63d7ec4bafe33847269a5af0
installs:
  1.0.0:
    any-any:
      strip: 1
      files:
        bin/just${exe_ext}: bin/
      tests:
        - just${exe_ext} --version
fetcher: Off
