name: esbuild
description: Bundles and minifies JavaScript, TypeScript and CSS
homepage: https://esbuild.github.io
repository: https://github.com/evanw/esbuild
license: MIT
releases:
  0.21.4:
    added_at: 2024-05-25T02:10:38Z
    assets:
      x86_64-windows:
        url: npm:@esbuild/win32-x64@0.21.4
        sha256: c4928106ea0532e1f7420abd26bf6f30379379eb9d8415eacc03502a534bf62b
  0.21.5:
    added_at: 2024-06-09T21:16:43Z
    assets:
      x86_64-windows:
        url: npm:@esbuild/win32-x64@0.21.5
        sha256: a0a749db5cf2f00bbfdcd0e47c30dc6d7b6817191ae009ff46d48fc75133c888
  0.28.1:
    added_at: 2026-06-11T22:47:05Z
    assets:
      aarch64-android:
        url: npm:@esbuild/android-arm64@0.28.1
        sha256: db807d7dc5b874395766752b6a69a19d0f3022dc23cc171967f2348174437046
      aarch64-freebsd:
        url: npm:@esbuild/freebsd-arm64@0.28.1
        sha256: 21d6e2e4354963b883c94295acac811fb5ccae64565add1d2b4800de79e79b88
      aarch64-linux:
        url: npm:@esbuild/linux-arm64@0.28.1
        sha256: 2145e9e686c95ee47c1181f83f272f0ff95820e52d7736fdcd9eeb106fd6456a
      aarch64-macos:
        url: npm:@esbuild/darwin-arm64@0.28.1
        sha256: 5d64cc9bc527d598450b5f8d47ff293eb9f3aea38dd9eff67fd55d228c5ccb43
      aarch64-netbsd:
        url: npm:@esbuild/netbsd-arm64@0.28.1
        sha256: 152b68aa6cd678348bed45f5415b0ffc704ee71ad6b5cfea60ddd8846df88d82
      aarch64-openbsd:
        url: npm:@esbuild/openbsd-arm64@0.28.1
        sha256: 1b8f85e4ae38f0f411fb0d8d1d89926223ffc4381fdc168b199be9409317ca5c
      aarch64-windows:
        url: npm:@esbuild/win32-arm64@0.28.1
        sha256: 3eec4af19935fd2264601ec149e90e81b680586856a2b1a5473c762f739ef851
      armv7-linux:
        url: npm:@esbuild/linux-arm@0.28.1
        sha256: e561104a2b25e4dc8eeaffd08c7acbe6608d17cb3cf5c10564aff3ef96979993
      loongarch64-linux:
        url: npm:@esbuild/linux-loong64@0.28.1
        sha256: da0458e915ed15cbf3ff88e4f6d5915e9acf631e5f5194853c3ed6937abd7a66
      ppc64le-linux:
        url: npm:@esbuild/linux-ppc64@0.28.1
        sha256: dac8f3063e26d0b2b180ef40fb2c505bfd519ef952959f859940bf406e8b9527
      riscv64-linux:
        url: npm:@esbuild/linux-riscv64@0.28.1
        sha256: 18da29aadd3e9fca4510c0ce0063a4f78689cf5bca6f9d143f4cfbcf6cecd856
      s390x-linux:
        url: npm:@esbuild/linux-s390x@0.28.1
        sha256: 7e1459ff57e4be55f5e025f0f4e322768bfa8cce16e8acd82a746ca02e8a4bb9
      x86-linux:
        url: npm:@esbuild/linux-ia32@0.28.1
        sha256: 8b14d5baeb1c24af0aa51c264e3baed254c2260f89ef53122aa94990342651ce
      x86-windows:
        url: npm:@esbuild/win32-ia32@0.28.1
        sha256: 8ca9744a58f8ef3bf5c2f1c2ba035a251c99d5890b545a4543437f49f2c01dd3
      x86_64-freebsd:
        url: npm:@esbuild/freebsd-x64@0.28.1
        sha256: 4e147967a2e83a37d7940828180b273262b207dbfbb0401210b0f0b8c244613a
      x86_64-illumos:
        url: npm:@esbuild/sunos-x64@0.28.1
        sha256: d9dbb698f053dec9d612ac16dec3ec08639ded278fd390673b6050deca1d3989
      x86_64-linux:
        url: npm:@esbuild/linux-x64@0.28.1
        sha256: 9ed00ab5330c94386f3273eda99a1fb0e8f37cfd6cb5270e4ad2fe3527da3546
      x86_64-macos:
        url: npm:@esbuild/darwin-x64@0.28.1
        sha256: 4cc582287781c171f5ac2d216dc15ab1c40bc83bff59803211a68b66e0c762cb
      x86_64-netbsd:
        url: npm:@esbuild/netbsd-x64@0.28.1
        sha256: 5e474fdb102907c0ea126c9fa3cea6515873d00d13298b6f9785f00cf8e70f96
      x86_64-openbsd:
        url: npm:@esbuild/openbsd-x64@0.28.1
        sha256: 9cc0139b48b4a29915162025e8819a75a903657a98469f5439052516538735ce
      x86_64-windows:
        url: npm:@esbuild/win32-x64@0.28.1
        sha256: 5c5d62da7572b57ddc1fa3caedc36c1218b5d8d02ce9c7ee70e3339fce4453c4
  0.28.2:
    added_at: 2026-08-08T20:00:55Z
    assets:
      aarch64-android:
        url: npm:@esbuild/android-arm64@0.28.2
        sha256: faf07e1f4ffd327051edaa982cceacff8a15138d4b7cdaa91064a1f0fe6f0943
      aarch64-freebsd:
        url: npm:@esbuild/freebsd-arm64@0.28.2
        sha256: a3269361bfc571ebf6b8361b7a0cac290b23aed8332be81c322d52289ce2cdce
      aarch64-linux:
        url: npm:@esbuild/linux-arm64@0.28.2
        sha256: a96dbfa41d3ef5dbd1ef22b1c10d5187be9267e86093a870f06402a7ec931596
      aarch64-macos:
        url: npm:@esbuild/darwin-arm64@0.28.2
        sha256: 1980cde09749094452b20d36ff267585ccb3f72749c7bc97291cd9996ccf5a2a
      aarch64-netbsd:
        url: npm:@esbuild/netbsd-arm64@0.28.2
        sha256: 8b0a5553e22db99b73f9620038f5e7bf06ba4b2509e1bb540d822f64a35d1f4c
      aarch64-openbsd:
        url: npm:@esbuild/openbsd-arm64@0.28.2
        sha256: 7c03d85f4f182de6e38cd6335263e89230f7fb72e4a23cd9d73da4357d18c1a0
      aarch64-windows:
        url: npm:@esbuild/win32-arm64@0.28.2
        sha256: b3cffeaa165134f7da679c8619266953afd5f41641a254615a57e757f67c7336
      armv7-linux:
        url: npm:@esbuild/linux-arm@0.28.2
        sha256: bdf99344430174119a1403803b4400d1cb93340b6f8fad2433c7cd55841ad327
      loongarch64-linux:
        url: npm:@esbuild/linux-loong64@0.28.2
        sha256: 5f043a3f0e6180956d8cf4731b90858fec365c42fab4c1fada75085c4a94fdb9
      ppc64le-linux:
        url: npm:@esbuild/linux-ppc64@0.28.2
        sha256: 41f0068aaaf6d444bdb5238430ccbaa7912ae769127576f90cd4c2adb2f1ca07
      riscv64-linux:
        url: npm:@esbuild/linux-riscv64@0.28.2
        sha256: 1b3108c646b20581440993de33d2cfd8939aafc1933d62db211ed609da5066c6
      s390x-linux:
        url: npm:@esbuild/linux-s390x@0.28.2
        sha256: fb2faced3739cf64c755d64aee53cbe15f50aedaeb7a625ee63d29a8f58d187d
      x86-linux:
        url: npm:@esbuild/linux-ia32@0.28.2
        sha256: 47540b6a8fce26aac6559630dc232f83fe20642e87f1f1fab47512f0ea425084
      x86-windows:
        url: npm:@esbuild/win32-ia32@0.28.2
        sha256: e05a9b0cb0c9c6facfb02222d00064dd37baf5c1163f6c0eea936cb93f87a011
      x86_64-freebsd:
        url: npm:@esbuild/freebsd-x64@0.28.2
        sha256: 53e57271b5fc7ab39312b906d3ff84d0633cfd067332f740e4b6f1f46803fb8a
      x86_64-illumos:
        url: npm:@esbuild/sunos-x64@0.28.2
        sha256: 86353429e0f040280094dae3073ac1ee9310545b532e1c34a1a3617e4608b9e4
      x86_64-linux:
        url: npm:@esbuild/linux-x64@0.28.2
        sha256: 9573bb2233aab0f9ea7647d5cca9726113cc1768de61d66b17267f4db84488f6
      x86_64-macos:
        url: npm:@esbuild/darwin-x64@0.28.2
        sha256: abb6a7a895aaf2cc0df36fecc3bf0042479ffec51a643a056d54e9109f27db55
      x86_64-netbsd:
        url: npm:@esbuild/netbsd-x64@0.28.2
        sha256: caf02fee8a2332d26af62d0a0c53abc35a42de5bcb968d9b94986b2c00c94f95
      x86_64-openbsd:
        url: npm:@esbuild/openbsd-x64@0.28.2
        sha256: 0dd9cf7fdb29b09cad6d2b191244adcd165444ec25d12ccbe098067d5a6d2ebf
      x86_64-windows:
        url: npm:@esbuild/win32-x64@0.28.2
        sha256: 7286c3611b6f1f4c4d9ec90adcbc478407ff0d28ead96567f361d53e67613e19
installs:
  0.21.4:
    any-any:
      strip: 1
      files:
        bin/esbuild: bin/
      tests:
        - esbuild --version
    any-windows:
      strip: 1
      files:
        esbuild.exe: bin/
      tests:
        - esbuild.exe --version
fetcher: Off
