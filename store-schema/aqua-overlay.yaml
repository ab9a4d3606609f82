# What clyde adds to an aqua registry, in the registry's format. docs/concepts/aqua.md explains the keys that are clyde's own.
# An entry without a `type` only fills in what the registry's entry of that name leaves out.
packages:
  - name: nodejs/node
    checksum:
      type: http
      # The musl builds are on another host, with a list of their own.
      url: ./SHASUMS256.txt
      algorithm: sha256

  - name: golang/go
    checksum:
      type: http
      # golang.org/dl redirects an archive to this host, but answers FILE.sha256 with a web page.
      url: https://dl.google.com/go/{{.Asset}}.sha256
      algorithm: sha256

  - name: BurntSushi/ripgrep
    # A repackaging has the same command.
    aliases:
      - name: rg

  - name: adoptium/temurin/java
    aliases:
      - name: java
    type: github_release
    repo_owner: adoptium
    repo_name: temurin25-binaries
    description: Eclipse Temurin, a Java development kit built from OpenJDK
    link: https://adoptium.net/
    version_prefix: jdk-
    version_filter: not (Version contains "-ea" or Version contains "-beta")
    asset: OpenJDK{{(semver .SemVer).Major}}U-jdk_{{.Arch}}_{{.OS}}_hotspot_{{replace "+" "_" .SemVer}}.{{.Format}}
    format: tar.gz
    replacements:
      amd64: x64
      arm64: aarch64
      darwin: mac
    checksum:
      type: github_release
      asset: "{{.Asset}}.sha256.txt"
      algorithm: sha256
    env:
      JAVA_HOME: ${prefix}/opt/java
    root: "{{.Version}}"
    files:
      - {name: java, src: bin/java}
      - {name: javac, src: bin/javac}
      - {name: javadoc, src: bin/javadoc}
      - {name: javap, src: bin/javap}
      - {name: jar, src: bin/jar}
      - {name: jarsigner, src: bin/jarsigner}
      - {name: jcmd, src: bin/jcmd}
      - {name: jdb, src: bin/jdb}
      - {name: jdeps, src: bin/jdeps}
      - {name: jlink, src: bin/jlink}
      - {name: jps, src: bin/jps}
      - {name: jshell, src: bin/jshell}
      - {name: jstack, src: bin/jstack}
      - {name: keytool, src: bin/keytool}
    overrides:
      - goos: darwin
        root: "{{.Version}}/Contents/Home"
      - goos: windows
        format: zip
      - goos: linux
        variants:
          - {key: libc, value: musl}
        replacements:
          linux: alpine-linux
    # Each major version has a repository of its own.
    version_constraint: semver(">= 25, < 26")
    version_overrides:
      - {version_constraint: 'semver(">= 11, < 12")', repo_name: temurin11-binaries}
      - {version_constraint: 'semver(">= 17, < 18")', repo_name: temurin17-binaries}
      - {version_constraint: 'semver(">= 21, < 22")', repo_name: temurin21-binaries}
      - {version_constraint: 'semver(">= 22, < 23")', repo_name: temurin22-binaries}
      - {version_constraint: 'semver(">= 23, < 24")', repo_name: temurin23-binaries}
      - {version_constraint: 'semver(">= 24, < 25")', repo_name: temurin24-binaries}
      - {version_constraint: 'semver(">= 26, < 27")', repo_name: temurin26-binaries}

  - name: astral-sh/python-build-standalone/python
    aliases:
      - name: python
    type: http
    repo_owner: astral-sh
    repo_name: python-build-standalone
    description: CPython with pip, as built by python-build-standalone
    link: https://docs.astral.sh/python-build-standalone/
    # A release is named after its date, and holds several versions of Python.
    version_pattern: ^cpython-(3\.\d+\.\w+\+\d+)-[\w-]+-install_only\.tar\.gz$
    url: https://github.com/astral-sh/python-build-standalone/releases/download/{{index (splitList "+" .Version) 1}}/cpython-{{.Version}}-{{.Arch}}-{{.OS}}-install_only.tar.gz
    format: tar.gz
    replacements:
      amd64: x86_64
      arm64: aarch64
      darwin: apple-darwin
      linux: unknown-linux-gnu
      windows: pc-windows-msvc
    checksum:
      type: http
      url: ./SHA256SUMS
      algorithm: sha256
    root: python
    files:
      - {name: python, src: bin/python3}
      - {name: python3, src: bin/python3}
      - {name: pip, src: bin/pip3}
      - {name: pip3, src: bin/pip3}
    overrides:
      - goos: windows
        files:
          - {name: python, src: python.exe}
          - {name: python3, src: python.exe}
      - goos: linux
        variants:
          - {key: libc, value: musl}
        replacements:
          linux: unknown-linux-musl
