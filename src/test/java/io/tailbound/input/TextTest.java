package io.tailbound.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
  @Test
  void namesMatchLooselyUnlessThatIsAmbiguous() {
    Names names = Names.of(List.of("Zürich", "gulf", "GULF", "florida "));
    assertThat(names.find("\u00a0ZU\u0308RICH")).isZero();
    assertThat(names.find("Florida")).isEqualTo(3);
    assertThat(names.find("gulf")).isEqualTo(1);
    assertThat(names.find(" GULF")).isEqualTo(2);
    assertThat(names.find("Gulf")).isEqualTo(-1);
    assertThat(names.whyNot("Gulf", "line")).contains("'gulf', 'GULF'");
  }

  @Test
  void anUnknownNameGetsTheNearestOrTheChoice() {
    Names names = Names.of(List.of("min", "max", "premium"));
    assertThat(names.whyNot("mxa", "key")).isEqualTo("unknown key 'mxa'. Did you mean 'max'?");
    assertThat(names.suggestion("share")).isEqualTo("Choose from 'min', 'max', 'premium'.");
  }

  @ParameterizedTest
  @CsvSource({
    "s3a://AKIA:ab/c+d@bucket/x.csv is absent, s3a://***@bucket/x.csv is absent",
    "s3a://me:/ab@bucket/x, s3a://***@bucket/x",
    "s3a://AKIA7:12/ab@bucket/x, s3a://***@bucket/x",
    "file://c:/a@b, file://c:/a@b",
    "ftp://me:p@ss@host/x, ftp://***@host/x",
    "ftp://me@firm.example:pass@host/x, ftp://***@host/x",
    "https://ghp123@host/x, https://***@host/x",
    "https://host/x?sv=1&sig=abc%2F&se=2, https://host/x?sv=1&sig=***&se=2",
    "sc://host/;token=abc;user=1, sc://host/;token=***;user=1",
    "spark.hadoop.fs.s3a.secret.key=abc, spark.hadoop.fs.s3a.secret.key=***",
    "abfss://box@account.example/x, abfss://box@account.example/x",
    "hdfs://host:8020/a@b, hdfs://host:8020/a@b",
    "file:///c:/a@b/design=2, file:///c:/a@b/design=2"
  })
  void credentialsAreHidden(String text, String expected) {
    assertThat(Credentials.hide(text)).isEqualTo(expected);
    assertThat(Credentials.hide(expected)).isEqualTo(expected);
    assertThat(new InputException(text)).hasMessage(expected);
  }

  @Test
  void aQuotedSecretAndARequestsHeaderAreHidden() {
    assertThat(Credentials.hide("fs.s3a.secret.key='a b' x, {\"client_secret\": \"c\"}"))
        .isEqualTo("fs.s3a.secret.key='***' x, {\"client_secret\": \"***\"}");
    assertThat(Credentials.hide("Authorization: Bearer ey.J0, Authorization=[SharedKey a:b=]"))
        .isEqualTo("Authorization: Bearer ***, Authorization=[SharedKey ***]");
  }

  @Test
  void aQuotedUriIsHiddenBeforeItIsCutShort() {
    assertThat(Names.quote("s3a://id:" + "k".repeat(200) + "@bucket"))
        .isEqualTo("'s3a://***@bucket'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+x", "-x", "@x", "\tx", " =x", "'=x", "''-x"})
  void aFormulaIsGuardedAndComesBack(String name) {
    assertThat(SpreadsheetText.guard(name)).isEqualTo("'" + name);
    assertThat(SpreadsheetText.unguard("'" + name)).isEqualTo(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "'", "'s-Hertogenbosch", "a=b", "<b>x</b>"})
  void otherTextIsLeftAlone(String name) {
    assertThat(SpreadsheetText.guard(name)).isEqualTo(name);
    assertThat(SpreadsheetText.unguard(name)).isEqualTo(name);
  }
}
