package io.tailbound.parquet;

import static io.tailbound.parquet.FormatException.require;

import io.tailbound.parquet.ParquetColumn.Kind;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;

/** Finds the columns and their leaves in a footer's schema, which lists a tree depth first. */
final class SchemaTree {
  private static final int MAX_DEPTH = 100;

  private final List<SchemaElement> fields;
  private final List<Leaf> leaves = new ArrayList<>();
  private final List<ParquetColumn> columns = new ArrayList<>();
  private int next = 1;

  /** {@code hasMllibVectors} is whether Spark's own schema in the footer mentions such a vector. */
  SchemaTree(List<SchemaElement> fields, boolean hasMllibVectors) throws FormatException {
    this.fields = fields;
    require(!fields.isEmpty(), "the schema is empty");
    for (int i = 0; i < fields.get(0).num_children; i++) {
      int firstField = next;
      int firstLeaf = leaves.size();
      descend(List.of(), 0, 0, 0);
      List<SchemaElement> subtree = fields.subList(firstField, next);
      List<Leaf> own = leaves.subList(firstLeaf, leaves.size());
      Kind kind = hasMllibVectors && isMllibVector(own) ? Kind.VECTOR : kindOf(subtree, own);
      columns.add(new ParquetColumn(subtree.get(0).name, kind, own));
    }
    require(next == fields.size(), "the schema has fields in no column");
  }

  List<ParquetColumn> columns() {
    return List.copyOf(columns);
  }

  List<Leaf> leaves() {
    return List.copyOf(leaves);
  }

  private void descend(List<String> parent, int definition, int repetition, int element)
      throws FormatException {
    require(next < fields.size() && parent.size() < MAX_DEPTH, "the schema is not a tree");
    SchemaElement field = fields.get(next++);
    require(field.isSetRepetition_type(), "a field is neither required, optional nor repeated");
    List<String> path = new ArrayList<>(parent);
    path.add(field.name);
    int defined = definition + (field.repetition_type == FieldRepetitionType.REQUIRED ? 0 : 1);
    int repeated = repetition + (isRepeated(field) ? 1 : 0);
    int inList = isRepeated(field) ? defined : element;
    if (field.isSetType()) {
      leaves.add(new Leaf(leaves.size(), path, LeafType.of(field), defined, repeated, inList));
    } else {
      for (int i = 0; i < field.num_children; i++) {
        descend(path, defined, repeated, inList);
      }
    }
  }

  private static Kind kindOf(List<SchemaElement> subtree, List<Leaf> own) {
    if (own.size() != 1) {
      return Kind.OTHER;
    }
    Leaf leaf = own.get(0);
    if (subtree.size() == 1 && leaf.maxRepetition() == 0) {
      return leaf.type().kind();
    }
    boolean numbers = leaf.maxRepetition() == 1 && leaf.type().kind().isNumber();
    return numbers && isListOfPrimitives(subtree) ? Kind.VECTOR : Kind.OTHER;
  }

  /** Accepts the standard list of three levels, and the older ones of two levels and of one. */
  private static boolean isListOfPrimitives(List<SchemaElement> subtree) {
    if (subtree.size() == 1) {
      return true;
    }
    SchemaElement top = subtree.get(0);
    SchemaElement middle = subtree.get(1);
    boolean isList =
        top.converted_type == ConvertedType.LIST
            || (top.isSetLogicalType() && top.logicalType.isSetLIST());
    // By the format's rules for old files, a group of either name is itself the element.
    boolean ofStructs = middle.name.equals("array") || middle.name.equals(top.name + "_tuple");
    return isList
        && isRepeated(middle)
        && (subtree.size() == 2 || (subtree.size() == 3 && !ofStructs));
  }

  private static boolean isMllibVector(List<Leaf> own) {
    return own.size() == 4
        && isPart(own.get(0), "type", Type.INT32, 0)
        && isPart(own.get(1), "size", Type.INT32, 0)
        && isPart(own.get(2), "indices", Type.INT32, 1)
        && isPart(own.get(3), "values", Type.DOUBLE, 1);
  }

  private static boolean isPart(Leaf leaf, String name, Type physical, int lists) {
    return leaf.path().size() > 1
        && leaf.path().get(1).equals(name)
        && leaf.type().physical() == physical
        && leaf.type().kind().isNumber()
        && leaf.maxRepetition() == lists;
  }

  private static boolean isRepeated(SchemaElement field) {
    return field.repetition_type == FieldRepetitionType.REPEATED;
  }
}
