name: lightningcss
description: Transforms, bundles and minifies CSS
homepage: https://lightningcss.dev
repository: https://github.com/parcel-bundler/lightningcss
license: MPL-2.0
releases:
  1.33.0:
    added_at: 2026-07-20T05:11:04Z
    assets:
      aarch64-android:
        url: npm:lightningcss-cli-android-arm64@1.33.0
        sha256: eed66e44af33ac35976fc8f883b118218a402bae069e501be021ba69e2e962fd
      aarch64-linux-gnu:
        url: npm:lightningcss-cli-linux-arm64-gnu@1.33.0
        sha256: 61920f7db022e3a5daf4720fad8a453275124f6ce6a1e68dae142cf0ba317a3c
      aarch64-linux-musl:
        url: npm:lightningcss-cli-linux-arm64-musl@1.33.0
        sha256: 1807d4f42a7ed7fed653a6d5dfe6c6fb15bef748db0240657095b1a0caf8b1b3
      aarch64-macos:
        url: npm:lightningcss-cli-darwin-arm64@1.33.0
        sha256: eea2b02663df0315b2a802e1ee90e13255df2c259c26d3a3136a3b3fbad2505d
      aarch64-windows:
        url: npm:lightningcss-cli-win32-arm64-msvc@1.33.0
        sha256: 9cb797ed9e381bcd8785c2ca4e6c842143dfe62499355e30459e562dd1f7d9ea
      armv7-linux-gnu:
        url: npm:lightningcss-cli-linux-arm-gnueabihf@1.33.0
        sha256: f13552e59ccbcfffa32a943408a70b27ac02feffa22909f9d6a671b83da8787f
      x86_64-freebsd:
        url: npm:lightningcss-cli-freebsd-x64@1.33.0
        sha256: 707caf196e0d16cf69c2a266c7c0fec603453da5c49119d740dc93bad104b70e
      x86_64-linux-gnu:
        url: npm:lightningcss-cli-linux-x64-gnu@1.33.0
        sha256: 17b565d76c88103460916be8b45cdfc87dbec611daaa180ad9f75c8a356c4b31
      x86_64-linux-musl:
        url: npm:lightningcss-cli-linux-x64-musl@1.33.0
        sha256: a17fdeaded87c94a3cf90411838b6272035e4543a4c8419d8455a5252e5ec22a
      x86_64-macos:
        url: npm:lightningcss-cli-darwin-x64@1.33.0
        sha256: 0e2674a0537c2f9758d402a2d36252578c63bf20979e00c6011938e3bcbab535
      x86_64-windows:
        url: npm:lightningcss-cli-win32-x64-msvc@1.33.0
        sha256: 42e66f02e43eb79fca7af83fd1e971b2b3d43e53597d13c97090ecc637c9ea41
installs:
  1.33.0:
    any-any:
      strip: 1
      files:
        lightningcss${exe_ext}: bin/
        LICENSE: ${doc_dir}
      tests:
        - lightningcss${exe_ext} --version
fetcher: Off
