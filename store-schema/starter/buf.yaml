name: buf
description: Builds, lints and generates code from Protocol Buffers files
homepage: https://buf.build
repository: https://github.com/bufbuild/buf
license: Apache-2.0
releases:
  1.75.0:
    added_at: 2026-10-22T01:12:29Z
    assets:
      aarch64-linux:
        url: npm:@bufbuild/buf-linux-aarch64@1.75.0
        sha256: ea5b4981ad7199a482609c3f1f7230767e095c4a5a7e96ae74a21225a1fc75dc
      aarch64-macos:
        url: npm:@bufbuild/buf-darwin-arm64@1.75.0
        sha256: 88aad55a35d866a118bfece6b5f190d5a3508bb63147c088bdb43179c8a0b9a7
      aarch64-windows:
        url: npm:@bufbuild/buf-win32-arm64@1.75.0
        sha256: 62292dfd13240e3c72463e5533ddc3f292c94a3a9ead8dc5bd98357ab277df36
      armv7-linux:
        url: npm:@bufbuild/buf-linux-armv7@1.75.0
        sha256: 1f13dfd712aaec2197b44b7a1bbcfecc6a461154b49047438e32f3aa0784577e
      x86_64-linux:
        url: npm:@bufbuild/buf-linux-x64@1.75.0
        sha256: 98b19d4b2b46130e083157490c54dfdcb8ea771e53204d3c6a06a2b12edd0503
      x86_64-macos:
        url: npm:@bufbuild/buf-darwin-x64@1.75.0
        sha256: c30e184dd80a5d107ac1273f4e6b86bdb503c24eb3a6267dc1b9ab8b6862f096
      x86_64-windows:
        url: npm:@bufbuild/buf-win32-x64@1.75.0
        sha256: 33b688f28671b029181bfbe6befc35924b9e547f9177ea26ae6e899e14054b19
installs:
  1.75.0:
    any-any:
      strip: 1
      files:
        bin/buf${exe_ext}: bin/
        bin/protoc-gen-buf-breaking${exe_ext}: bin/
        bin/protoc-gen-buf-lint${exe_ext}: bin/
      tests:
        - buf${exe_ext} --version
fetcher: Off
