package io.tailbound.problem;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.input.InputException;
import io.tailbound.input.Mutations;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TermsFileTest {
  private static final List<String> LINES = List.of("007", "florida", "gulf");
  private static final String PROBLEM =
      """
      bounds: {max: 1}
      lines: t.csv
      limits: [{name: us, alpha: 0.99, lines: {where: {region: us}}}]
      """;
  private static final String TERMS =
      """
      name,max,premium,current,region,peril
      florida,0.5,1200,0.25,US,wind
      gulf,,-35.5,0.1,US,flood
      007,none,0,,EU,wind
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        TERMS,
        """
        LinesSection 2025;;;;
        ;;;;
        Region; Current; Premium; Max; Name
        US;25%;1.200;0,5;FLORIDA
        us;10%;(35,5);;Gulf
        EU;;0;inf;007
        """,
        """
        contract,max,premium,current,region,version
        florida,.5,"1,200",0.25,US,"1,5"
        gulf,,-35.5,0.1,US,
        007,none,$ -,,EU,
        """
      })
  void givesEachLineItsSettings(String terms) {
    ResolvedProblem problem = read(terms).resolve(LINES);
    assertThat(problem.lines())
        .containsExactly(
            new Line("007", 0, POSITIVE_INFINITY, 0, 0),
            new Line("florida", 0, 0.5, 1200, 0.25),
            new Line("gulf", 0, 1, -35.5, 0.1));
    assertThat(problem.hasCurrent()).isTrue();
    assertThat(problem.limits().get(0).lines()).containsExactly(1, 2);
    assertThat(read(terms).warnings(LINES)).isEmpty();
  }

  @Test
  void whereTakesAllConditionsAndAnyOfTheirValues() {
    String constraint = "constraints=[{name: c, max: 1, sum: {where: {peril: wind, region: %s}}}]";
    assertThat(
            read(TERMS, constraint.formatted("US"))
                .resolve(LINES)
                .constraints()
                .get(0)
                .coefficients())
        .containsExactly(0.0, 1.0, 0.0);
    assertThat(
            read(TERMS, constraint.formatted("[US, EU]"))
                .resolve(LINES)
                .constraints()
                .get(0)
                .coefficients())
        .containsExactly(1.0, 1.0, 0.0);
  }

  @Test
  void whereCanChooseTheTablesColumns() {
    Problem problem = read(TERMS, "scenarios.columns={where: {peril: wind}}");
    List<String> wind = List.of("007", "florida");
    assertThat(problem.source().columns()).containsExactlyInAnyOrderElementsOf(wind);
    assertThat(problem.source().named()).containsExactlyInAnyOrderElementsOf(wind);
    assertThat(problem.resolve(wind).limits().get(0).lines()).containsExactly(1);
    assertThat(problem.warnings(wind)).singleElement().asString().contains("without 'gulf'");
  }

  @Test
  void aMisspeltRowDoesNotPassForALineLeftOut() {
    assertThatThrownBy(
            () -> read(TERMS.replace("gulf", "golf"), "scenarios.columns=[florida, gulf, 007]"))
        .hasMessageContaining("has no row for 'gulf', but has one for 'golf'");
  }

  @Test
  void anOverrideIsLaidOverTheFile() {
    assertThat(
            read(TERMS, "lines.Florida.premium=9", "lines.florida.max=null").resolve(LINES).lines())
        .contains(new Line("florida", 0, 1, 9, 0.25));
  }

  @Test
  void warnsOfAnAbsentRowAndOfAColumnThatIsNotRead() {
    assertThat(
            read(TERMS.replace("premium", "net_premium"))
                .warnings(List.of("007", "florida", "gulf", "x")))
        .satisfiesExactly(
            first -> assertThat(first).contains("'net_premium' is not read as 'premium'"),
            second -> assertThat(second).contains("has no row for 'x'"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1200|n/a|t.csv, row 2, column 'premium': 'n/a' is not a finite number
          1200|inf|'inf' is not a finite number
          0.5|-|a dash may mean 0 or no bound
          1200,0.25|$1200,£1|is in £, but earlier amounts are in $
          0.5|-1|t.csv, row 2: min 0 is above max -1
          gulf|golf|t.csv, row 3: unknown line 'golf'. Did you mean 'gulf'?
          gulf|florida|row 3: the line 'florida' is already in row 2
          gulf|Florida|are the same line
          gulf|``|row 3, column 'name': the line's name is missing
          007|Total|looks like a row of totals
          premium|premum|the column 'premum' looks like the setting 'premium'
          premium|Premium (USD)|looks like the setting 'premium'
          max|Maximum|looks like the setting 'max'
          region|regio|unknown column 'region'. Did you mean 'regio'?
          US|USA|unknown value 'us'. Did you mean 'USA'?
          US,flood|U.S.,flood|a row has 'U.S.', which is almost a value asked for
          """)
  void refusesASlip(String right, String wrong, String message) {
    assertThatThrownBy(() -> read(TERMS.replace(right, wrong)).resolve(LINES))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "Signed Line, current",
    "ourShare, current",
    "Written %, current",
    "GWP, premium",
    "Deposit Prem., premium",
    "Upper bound, max",
    "Max line, max",
    "floor, min"
  })
  void warnsOfAHeadingFromTheMarketUntilItIsMapped(String heading, String setting) {
    String terms =
        TERMS.replace("none", "").replace(setting.equals("min") ? "current" : setting, heading);
    assertThat(read(terms).warnings(LINES))
        .singleElement()
        .asString()
        .contains("'%s' is not read as '%s'".formatted(heading, setting));
    String mapped = "lines={path: t.csv, columns: {'%s': %s}}";
    assertThat(read(terms, mapped.formatted(heading, setting)).warnings(LINES)).isEmpty();
    assertThat(read(terms, mapped.formatted(heading, "label")).warnings(LINES)).isEmpty();
  }

  @Test
  void readsAFileUnderItsOwnHeadings() {
    String terms =
        TERMS.replace(
            "name,max,premium,current,region,peril", "Treaty,Offered,EPI,Signed Line,region,name");
    String mapping = "lines={path: t.csv, columns: {treaty: name, Offered: max, EPI: premium}}";
    assertThat(
            read(terms, mapping, "lines.columns.Signed Line=current", "lines.gulf.max=0.5")
                .resolve(LINES)
                .lines())
        .isEqualTo(read(TERMS, "lines.gulf.max=0.5").resolve(LINES).lines());
    assertThatThrownBy(() -> read(terms, "lines={path: t.csv, columns: {current: Signed Line}}"))
        .hasMessageContaining("{Signed Line: current}");
    assertThatThrownBy(() -> read(terms, mapping, "lines.columns.Signed Line=max"))
        .hasMessageContaining("two columns are read as 'max'");
  }

  @Test
  void keepsTheColumnsThatPutLinesInGroups() {
    String terms =
        """
        name,region,layer,note,mean_loss,currency,max
        gulf,US,1,a,12.5,USD,1
        florida,us,2,b,12.5,USD,1
        007,,2,c,80000,USD,2
        """;
    assertThat(read(terms).resolve(LINES).labels())
        .containsExactly(
            new LineLabels("region", List.of("", "us", "us")),
            new LineLabels("layer", List.of("2", "2", "1")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "name,region/florida,US/gulf,/007,EU | nothing in the column 'region' for 'gulf'",
        "name,region,premium,Ccy/florida,US,1,USD/gulf,US,1,USD/007,EU,140,JPY | several currencies",
        "name,region,Max Line/florida,US,5m/gulf,US,750k/007,EU,1.5 mn | is not read as 'max'"
      })
  void warnsOfTermsThatWouldBeLostOrMisread(String terms, String warning) {
    assertThat(read(terms.replace('/', '\n')).warnings(LINES))
        .singleElement()
        .asString()
        .contains(warning);
  }

  @Test
  void aHeadingInPercentNeedsTheSignInItsCells() {
    String terms = "name,region,Line (%%),100%% premium\nflorida,US,%s,900\n";
    String mapping = "lines={path: t.csv, columns: {Line (%): max, 100% premium: premium}}";

    assertThatThrownBy(() -> read(terms.formatted("25"), mapping))
        .hasMessageContaining("the heading says percent");
    for (String share : List.of("25%", "0.25")) {
      assertThat(read(terms.formatted(share), mapping).resolve(LINES).lines())
          .contains(new Line("florida", 0, 0.25, 900, 0));
    }
  }

  @Test
  void aNullTakesAllOfALinesSettingsAway() {
    assertThat(read(TERMS, "lines.florida=null").resolve(LINES).lines())
        .contains(new Line("florida", 0, 1, 0, 0));
  }

  @Test
  void refusesANumberThatTheFileDoesNotSettle() {
    assertThatThrownBy(() -> read("name;premium;region\ngulf;1.200;US\n"))
        .hasMessageContaining("'1.200' could be 1.2 or 1200");
  }

  @Test
  void readsOrRefusesDamagedText() {
    assertThat(Mutations.refusals(TERMS, 2000, text -> read(text).resolve(LINES)))
        .isBetween(1, 1999);
  }

  private static Problem read(String terms, String... overrides) {
    MemoryFiles files = new MemoryFiles(Map.of("p", PROBLEM, "t.csv", terms));
    return Problem.read("p", files, List.of(overrides));
  }
}
