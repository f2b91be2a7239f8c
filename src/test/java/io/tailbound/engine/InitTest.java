package io.tailbound.engine;

import static io.tailbound.engine.Opened.write;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.Tailbound;
import io.tailbound.Task;
import io.tailbound.analysis.Progress;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.input.LocalFiles;
import io.tailbound.problem.Problem;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import io.tailbound.storage.Storage;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InitTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          year,weight,NO,#a: "b/1,0.5,3,-1/2,0.5,-2,4/                  | wide | NO/#a: "b
          year,label,loss/1,calm,0/2,storm,7/                           | wide | loss
          Trial;Treaty ID;Gross/1;17;2,5/1;4;1/2;17;3/                  | long | 4/17
          Trial,Day,EventId,Loss,ReinstatementPremium/1,9,4,8,1/1,20,5,3,1/ | long | a table
          PeriodId,Weight,EventId,EventDate,LossDate,Loss/1,0.25,4,2030-01-02,2030-01-03,8/ | long | Loss
          CatalogTypeCode,ModelCode,EventID,YearID,PerilSetCode,GroundUpLoss,GrossLoss/STC,2,1,1,4,9,7/HIST,2,1,1,4,5,3/ | long | a table
          event_id,rup_id,year,mag,res,com/0,3,1,6.5,2,3/1,4,1,7.1,5,1/2,4,3,7.1,1,1/ | long | res/com
          year,event_id,contract,loss,tiv/1,1,a,2,9/2,2,b,3,9/          | long | a/b
          Period,PeriodWeight,SummaryId,SampleId,Loss/1,0.5,7,1,10/     | ord  | 7
          """)
  void writesAProblemThatSolves(String table, String layout, String lines) {
    Path file = write(folder.resolve("a table.csv"), table.replace('/', '\n'));
    String text =
        Init.draft(new SparkEngine(TestSpark.session(), null), file.toString(), null, null)
            .problem();
    Problem problem = Problem.read(write(folder.resolve("elsewhere/problem.yaml"), text));

    Result result = Tailbound.solve(TestSpark.session(), problem);
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.provenance().layout()).isEqualTo(layout);
    assertThat(result.mix().lines()).map(LineFigures::name).containsExactly(lines.split("/"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Trial,Day,EventId,Loss/1,9,4,8/1,200.5,4,3/2,7,5,1/
          PeriodId,EventId,EventDate,LossDate,Loss/1,4,2030-01-02,2030-01-03,6/1,4,2030-01-02,2030-01-04,2/1,4,2030-07-01,2030-07-01,3/2,5,2030-01-01,2030-01-01,1/
          """)
  void anEventThatStrikesTwiceInAYearIsTwoOccurrences(String table) {
    Path file = write(folder.resolve("layer.csv"), table.replace('/', '\n'));
    Engine engine = new LocalEngine(Storage.withoutSession());
    String text = Init.draft(engine, file.toString(), null, null).problem();
    Problem problem =
        Problem.read(
            write(folder.resolve("problem.yaml"), text).toString(),
            new LocalFiles(),
            List.of(
                "bounds={min: 1, max: 1}",
                "scenarios.long.count=2",
                "limits=[{name: capital, alpha: 0.5, basis: occurrence}]"));

    // The worse year has occurrences of 8 and 3.
    assertThat(new Task(engine, problem, Progress.NONE).solve().mix().capital()).isEqualTo(8);
  }

  @Test
  void asksForThePeriodsWhereNothingTellsThem() {
    Path file = write(folder.resolve("t.csv"), "Period,SummaryId,SampleId,Loss\n1,1,1,10\n");
    assertThat(
            Init.draft(new SparkEngine(TestSpark.session(), null), file.toString(), null, null)
                .problem())
        .contains("periods: FILL_IN");
  }
}
