name: biome
description: Formats and lints JavaScript, TypeScript, JSON and CSS
homepage: https://biomejs.dev
repository: https://github.com/biomejs/biome
license: MIT OR Apache-2.0
releases:
  2.6.8:
    added_at: 2026-11-15T14:34:16Z
    assets:
      aarch64-android:
        url: npm:@biomejs/cli-android-arm64@2.6.8
        sha256: 0538d931c49b519910abb56512f78a1c079319e5defcf108748ee49fa1218490
      aarch64-linux-gnu:
        url: npm:@biomejs/cli-linux-arm64@2.6.8
        sha256: 2db75b982f62fda24a864b3a4831ff9cc0899cc9673b3bd88de16dcf14b47290
      aarch64-linux-musl:
        url: npm:@biomejs/cli-linux-arm64-musl@2.6.8
        sha256: 14354aac59ae47d8e035dfdd138a9dc87a93581c4cf9689cb470143582362eb7
      aarch64-macos:
        url: npm:@biomejs/cli-darwin-arm64@2.6.8
        sha256: 05a72143395eb2fc387393b51444c9662513673ab4f8bb415dc17b93ad71c8fb
      aarch64-windows:
        url: npm:@biomejs/cli-win32-arm64@2.6.8
        sha256: 5fce527465a8e91b75c66d50790dead9b9ee1bd6a8c98f025be7ebc52d361ae1
      x86_64-android:
        url: npm:@biomejs/cli-android-x64@2.6.8
        sha256: bfb2871dd55ae37384222f6feea704c306b3dc0fd2dd17e4390532f88431cfa4
      x86_64-linux-gnu:
        url: npm:@biomejs/cli-linux-x64@2.6.8
        sha256: e9fc491ffec6ba4024549b7c797937cd4f01855b4fe66a78220efe83b95be7f1
      x86_64-linux-musl:
        url: npm:@biomejs/cli-linux-x64-musl@2.6.8
        sha256: b5b56b1784ff7b881027ac753396ac3ea6e4394d58e608b7d6fb14fc7b295d55
      x86_64-macos:
        url: npm:@biomejs/cli-darwin-x64@2.6.8
        sha256: 3a2ba0bc6675ca2edc433cdb74adc568dcc69c5d3aa1132ce3ec173d0273f9de
      x86_64-windows:
        url: npm:@biomejs/cli-win32-x64@2.6.8
        sha256: d56ae1bdc59b7c0321e6f86257a612f1e171cdc137bf94719cf1d87093b67c18
installs:
  2.6.8:
    any-any:
      strip: 1
      files:
        biome${exe_ext}: bin/
        CHANGELOG.md: ${doc_dir}
      tests:
        - biome${exe_ext} --version
fetcher: Off
