name: lefthook
description: Installs and runs a repository's git hooks
homepage: https://lefthook.dev
repository: https://github.com/evilmartians/lefthook
license: MIT
releases:
  2.2.2:
    added_at: 2026-10-13T09:47:33Z
    assets:
      aarch64-android:
        url: npm:lefthook-android-arm64@2.2.2
        sha256: 1d974785eadb9eccf5a6da71217ad0846a348a0c9af1acf87f8ba03db60155e5
      aarch64-freebsd:
        url: npm:lefthook-freebsd-arm64@2.2.2
        sha256: 315b73a04e6fe35227d0737a33f0fccd0729b00096e239d06edf0594b46677c7
      aarch64-linux:
        url: npm:lefthook-linux-arm64@2.2.2
        sha256: a511f5f52d0983d0f9bb57de6a9ecb263b09381fa40ed68029c17b6252a13480
      aarch64-macos:
        url: npm:lefthook-darwin-arm64@2.2.2
        sha256: 2410655bce0154e0ff5c9da8f0f44169b3bf4611f301534f00a99a05ea43b8ea
      aarch64-openbsd:
        url: npm:lefthook-openbsd-arm64@2.2.2
        sha256: 4e0d02ceec909aa14232c6666876a75e3209e5907bab4c953c66b98427e1116b
      aarch64-windows:
        url: npm:lefthook-windows-arm64@2.2.2
        sha256: 9fa1849a7ccaf1fa15769ea5298d1a7b0888e3d53db0cc4fada0ef061a0cef43
      x86_64-freebsd:
        url: npm:lefthook-freebsd-x64@2.2.2
        sha256: e1ac8883ce41fdc19d3bc1abed36ec4561601a7d0c148d0f99f6bedf3a41e768
      x86_64-linux:
        url: npm:lefthook-linux-x64@2.2.2
        sha256: 8af2a644313118781cccf6d6a0e5c858086f11fbcc9df8daf3464ac9d0509c80
      x86_64-macos:
        url: npm:lefthook-darwin-x64@2.2.2
        sha256: bbbd66217bc4df482c2e23ca7093dd4e9412d7e9479950eb48f5d86b1f83132e
      x86_64-openbsd:
        url: npm:lefthook-openbsd-x64@2.2.2
        sha256: 7bd8d9a33deb2b938a70081e4e1aacafe11aaf5d43353905fcbf192e05c5d160
      x86_64-windows:
        url: npm:lefthook-windows-x64@2.2.2
        sha256: 1afe48a4d4d3b0a19d1746ac8398fa184ea4b8bdb0a56a835c4e8006bbddb1f2
installs:
  2.2.2:
    any-any:
      strip: 1
      files:
        bin/lefthook${exe_ext}: bin/
      tests:
        - lefthook${exe_ext} version
fetcher: Off
