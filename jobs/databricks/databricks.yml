# Runs tailbound as a JAR task. See docs/databricks.md.
bundle:
  name: tailbound

variables:
  volume:
    description: A Unity Catalog volume for the jar, the problem and the results, as /Volumes/catalog/schema/name.
  node_type:
    description: The workers' machine type, which depends on the cloud.
    default: i3.xlarge

workspace:
  # Standard and serverless compute take a jar only from a volume. A development target is refused
  # unless each of its paths names the user.
  artifact_path: ${var.volume}/artifacts/${bundle.target}/${workspace.current_user.short_name}

artifacts:
  tailbound:
    type: jar
    build: mvn -q -f ../../pom.xml -Dmaven.test.skip=true package && mkdir -p target && cp ../../target/tailbound.jar target/
    files:
      - source: target/tailbound.jar

resources:
  jobs:
    renewal:
      name: tailbound renewal
      max_concurrent_runs: 1
      parameters: &parameters
        - {name: problem, default: "${var.volume}/conf/renewal.yaml"}
        - {name: out, default: "${var.volume}/results/renewal"}
      tasks:
        - task_key: solve
          spark_jar_task: &solve
            main_class_name: io.tailbound.cli.Main
            parameters:
              - solve
              - "{{job.parameters.problem}}"
              - --out
              - "{{job.parameters.out}}"
              - --run-id
              - "{{task.run_id}}"
          libraries:
            - jar: target/tailbound.jar
          new_cluster:
            spark_version: 17.3.x-scala2.13
            node_type_id: ${var.node_type}
            num_workers: 2
            # Dedicated compute has a SparkContext, which the columnar runner needs.
            data_security_mode: SINGLE_USER

    renewal_serverless:
      name: tailbound renewal (serverless)
      max_concurrent_runs: 1
      parameters: *parameters
      tasks:
        - task_key: solve
          spark_jar_task: *solve
          environment_key: tailbound
      environments:
        - environment_key: tailbound
          spec:
            environment_version: "4"
            java_dependencies:
              - ${workspace.artifact_path}/.internal/tailbound.jar

targets:
  dev:
    mode: development
    default: true
