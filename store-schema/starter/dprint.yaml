name: dprint
description: Formats code in many languages, through plugins
homepage: https://dprint.dev
repository: https://github.com/dprint/dprint
license: MIT
releases:
  0.57.4:
    added_at: 2026-09-05T22:08:21Z
    assets:
      aarch64-android:
        url: npm:@dprint/android-arm64@0.57.4
        sha256: 2599a33c9aacb3602ef37cfad7ccce8b86497ff072c6594d1c3a0cec1606d78e
      aarch64-linux-gnu:
        url: npm:@dprint/linux-arm64-glibc@0.57.4
        sha256: 6b4826dc8dd766a44fccc24e44ee8bd05018483976bb89934be836690c0085ce
      aarch64-linux-musl:
        url: npm:@dprint/linux-arm64-musl@0.57.4
        sha256: 710316b19cdfd2357f0308989115c9bddee54152a33492c8c977c0793b6dc2c8
      aarch64-macos:
        url: npm:@dprint/darwin-arm64@0.57.4
        sha256: 46ee709d0a080c644590abb1cdab9729b291c158d51e8bba7c53f7a52947abbf
      aarch64-windows:
        url: npm:@dprint/win32-arm64@0.57.4
        sha256: a5eb37e5c5e1c85a53b4fe1c89791232ee87b1db2d6b96667a28d8dfb21da884
      loongarch64-linux-gnu:
        url: npm:@dprint/linux-loong64-glibc@0.57.4
        sha256: dc590467f83b6c2aa1fd4260ba2448680560a26729783333bd03b52f36721ba2
      loongarch64-linux-musl:
        url: npm:@dprint/linux-loong64-musl@0.57.4
        sha256: 919a183ce9dca11c78d86ecf7f07decb1d88f654dc1f5ee943be7b6811746271
      ppc64le-linux-gnu:
        url: npm:@dprint/linux-ppc64-glibc@0.57.4
        sha256: e5bfcf6e26f7e17d1587323173a1a8251e471c0cf01fa322870ec2f25b3d71cc
      ppc64le-linux-musl:
        url: npm:@dprint/linux-ppc64-musl@0.57.4
        sha256: f1aab5b78d97aa83f7cf681bcac6a7b23eda7ab31cbfe8cba3e528cab170eef3
      riscv64-linux-gnu:
        url: npm:@dprint/linux-riscv64-glibc@0.57.4
        sha256: 57ac6b7fff8999a3d78c8491ea421bef7aa1a3f26f631ff0044fb65279727ba1
      x86_64-android:
        url: npm:@dprint/android-x64@0.57.4
        sha256: b0d3aa7e88f1d2764c30910eb98da0d1d72ab659a7a86c4aefb304ceac3fad40
      x86_64-linux-gnu:
        url: npm:@dprint/linux-x64-glibc@0.57.4
        sha256: 7c9a039c59f1bef32bccfceea6c2f1c8be961466cb1d10a83d88b74ed1717524
      x86_64-linux-musl:
        url: npm:@dprint/linux-x64-musl@0.57.4
        sha256: 7809a6e3321f455c41758a1ce8e1d62793468f17c11962750ea53372770a1745
      x86_64-macos:
        url: npm:@dprint/darwin-x64@0.57.4
        sha256: 014614ff6bbaa1cc8d2d0813b184d7eabb5eae9964a9404b972af9a1aa7733cf
      x86_64-windows:
        url: npm:@dprint/win32-x64@0.57.4
        sha256: 0bb8b8e36f7d5d62e8e86a1dfd84d08ae7a1995b25eb72f97c762e8757d17cfb
installs:
  0.57.4:
    any-any:
      strip: 1
      files:
        dprint${exe_ext}: bin/
      tests:
        - dprint${exe_ext} --version
fetcher: Off
