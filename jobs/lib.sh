# shellcheck shell=bash
# What the launcher and the benchmarks share: finding Java, and building the jar and its classpath.
# The caller sets root to the project's folder.

: "${root:?}"
cache="$root/target/launcher"

fail() {
  echo "tailbound: $1" >&2
  exit "${2:-1}"
}

# Sets java, java_version and java_major, or says what to install.
find_java() {
  local advice="Install a JDK 17 or later, and put it on the PATH or name it in JAVA_HOME." major
  if [[ -n ${JAVA_HOME:-} ]]; then
    java="$JAVA_HOME/bin/java"
    [[ -x $java ]] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java. $advice" 2
  else
    java=$(command -v java) || fail "Java was not found. $advice" 2
  fi
  # Reading the release file saves starting a JVM.
  java_version=$(sed -n 's/^JAVA_VERSION="\(.*\)"/\1/p' \
    "$(dirname "$(follow_links "$java")")/../release" 2>/dev/null) ||
    java_version=$("$java" -version 2>&1 | sed -n 's/.* version "\([^"]*\)".*/\1/p') || true
  major=${java_version#1.}
  major=${major%%[!0-9]*}
  [[ -n $major ]] || fail "$java does not run. $advice" 2
  ((major >= 17)) || fail "$java is Java $major, which is too old. $advice" 2
  java_major=$major
}

follow_links() {
  local path=$1 target
  while target=$(readlink "$path"); do
    [[ $target == /* ]] || target="$(dirname "$path")/$target"
    path=$target
  done
  echo "$path"
}

# Sets jvm to the command that starts a JVM fit for an embedded Spark.
set_jvm() {
  # In the C locale, Java 17 cannot read an argument or a file name with an accent.
  case $(locale charmap 2>/dev/null) in ANSI_X3.4-1968 | US-ASCII | "") export LC_ALL=C.UTF-8 ;; esac
  export SPARK_LOCAL_IP=${SPARK_LOCAL_IP:-127.0.0.1}
  jvm=("$java" "@$root/conf/jvm.options" -Dfile.encoding=UTF-8)
  if ((java_major >= 24)); then
    # Such a Java runs only the local engine. It would warn of Spark's flags, and of the native and
    # unsafe code that unpacks Parquet's pages.
    # shellcheck disable=SC2034
    jvm=("$java" -Dfile.encoding=UTF-8 --enable-native-access=ALL-UNNAMED
      --sun-misc-unsafe-memory-access=allow)
  fi
}

maven() {
  command -v mvn >/dev/null ||
    fail "Maven was not found, and it builds the jar. Install Maven 3.6.3 or later." 2
  # So short a build is over before the optimising compiler could repay its cost.
  local log options="-XX:TieredStopAtLevel=1 ${MAVEN_OPTS:-}"
  if ! log=$(cd "$root" && MAVEN_OPTS=$options mvn --batch-mode --quiet "$@" 2>&1 </dev/null); then
    echo "$log" >&2
    fail "the build failed."
  fi
}

# A checksum of names and contents sees a deleted or restored file, which dates would miss.
checksum() {
  (cd "$root" && find "$@" -type f -exec cksum {} + | LC_ALL=C sort | cksum)
}

stamped() {
  [[ -f $cache/$1.stamp && $(<"$cache/$1.stamp") == "$2" ]]
}

# Runs a command while no other launcher does. The lock is a link that names its holder.
locked() (
  local lock="$cache/lock" holder waited=0
  mkdir -p "$cache" 2>/dev/null && [[ -w $cache ]] ||
    fail "the jar needs building, but $cache cannot be written." 2
  until ln -s "${BASHPID:-$$}" "$lock" 2>/dev/null; do
    if holder=$(readlink "$lock") && ! kill -0 "$holder" 2>/dev/null &&
      ! ps -p "$holder" >/dev/null 2>&1 && [[ $(readlink "$lock") == "$holder" ]]; then
      rm -f "$lock"
    else
      ((++waited != 3)) || echo "tailbound: waiting for the build that holds $lock" >&2
      sleep 1
    fi
  done
  trap 'rm -f "$lock"' EXIT
  "$@"
)

has_spark() {
  local jars jar
  stamped spark "$pom_sum" || return 1
  IFS=: read -ra jars <<<"$(<"$cache/spark.classpath")"
  for jar in "${jars[@]}"; do
    [[ -f $jar ]] || return 1
  done
}

has_jar() {
  [[ -f $root/target/tailbound.jar && -f $cache/tailbound.jar ]] && stamped jar "$source_sum"
}

# The launcher runs its own copy of the jar, so that a build cannot change it under a run.
build() {
  if ! has_spark; then
    echo "tailbound: finding Spark's jars (a first run downloads them)" >&2
    maven -Pspark4 dependency:build-classpath -DincludeScope=provided \
      "-Dmdep.outputFile=$cache/spark.classpath.new"
    mv "$cache/spark.classpath.new" "$cache/spark.classpath"
    rm -f "$cache/classes.stamp"
    echo "$pom_sum" >"$cache/spark.stamp"
  fi
  if ! has_jar; then
    echo "tailbound: building target/tailbound.jar" >&2
    maven -Dmaven.test.skip=true package
    cp "$root/target/tailbound.jar" "$cache/tailbound.jar.new"
    mv "$cache/tailbound.jar.new" "$cache/tailbound.jar"
    rm -f "$cache/classes.stamp"
    echo "$source_sum" >"$cache/jar.stamp"
  fi
}

# Sets classpath to the jar and Spark, building what is missing or stale.
set_classpath() {
  pom_sum=$(checksum pom.xml)
  source_sum=$(checksum pom.xml src/main/java src/main/resources)
  if ! has_spark || ! has_jar; then
    locked build
  fi
  # The JVM opens jars in order until it finds a class, so those of the local engine come first.
  local jars jar first="" rest=""
  IFS=: read -ra jars <<<"$(<"$cache/spark.classpath")"
  for jar in "${jars[@]}"; do
    case $jar in
      */parquet-format-* | */zstd-jni-* | */arpack_combined_all-* | */blas-* | */spark-common-utils*)
        first+=":$jar"
        ;;
      *) rest+=":$jar" ;;
    esac
  done
  # shellcheck disable=SC2034
  classpath="$cache/tailbound.jar$first$rest"
}
