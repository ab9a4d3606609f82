name: just
description: Saves and runs a project's commands
homepage: https://just.systems
repository: https://github.com/casey/just
license: CC0-1.0
releases:
  1.58.0:
    added_at: 2026-08-04T02:55:11Z
    assets:
      x86_64-linux:
        url: npm:rust-just-linux-x64@1.58.0
        sha256: 1ae8bf8b3382ce5cafef28dec185392b0ccb2adb63d7ec4bafe33847269a5af0
  1.59.0:
    added_at: 2026-10-16T14:31:34Z
    assets:
      aarch64-linux:
        url: npm:rust-just-linux-arm64@1.59.0
        sha256: 509502e8b76a4080906d6ca92c0dc1a922d7559f13304ff84567db05f32aa294
      aarch64-macos:
        url: npm:rust-just-darwin-arm64@1.59.0
        sha256: f01f43aa521c8b842e720613c9bc4de720fc6dc0b4266c0230dcdbe0af3762d7
      aarch64-windows:
        url: npm:rust-just-windows-arm64@1.59.0
        sha256: 35438e3a194e03243536b3554b96a8c127530c1bf4773bdbac826bb6ca36f144
      armv6-linux:
        url: npm:rust-just-linux-arm@1.59.0
        sha256: c4d0870e0d515c9e750ee07c10d40e0e77571d89f904bd1bcd7ec89d603956b5
      armv7-linux:
        url: npm:rust-just-linux-armv7@1.59.0
        sha256: 648b6a137b7e10f9115b513e87a58f589ab25eefa373cc4ba0a72b777f4786b1
      loongarch64-linux:
        url: npm:rust-just-linux-loong64@1.59.0
        sha256: 3b913c502a4fafd74dde020c52bc21681dc66e432fec8aed4ae931425efd550e
      riscv64-linux:
        url: npm:rust-just-linux-riscv64@1.59.0
        sha256: 12021768b0c4d5cc3f36caa891c1cd7f3ed02559c520d95ee9e50ecfb66efd67
      x86_64-linux:
        url: npm:rust-just-linux-x64@1.59.0
        sha256: 5cfde3aaf2a27e6e42326515601a0e62ea9fb059902965acb9b3ba6a69f4582e
      x86_64-macos:
        url: npm:rust-just-darwin-x64@1.59.0
        sha256: e5eea3317d07c285e99772489cb6b06dbfe849ce20418555fc299947d64bd587
      x86_64-windows:
        url: npm:rust-just-windows-x64@1.59.0
        sha256: 88577babaf19e8fb85621674532ea4d0e22931a30314b3106d7b387ece768fe9
installs:
  1.58.0:
    any-any:
      strip: 1
      files:
        bin/just${exe_ext}: bin/
      tests:
        - just${exe_ext} --version
fetcher: Off
