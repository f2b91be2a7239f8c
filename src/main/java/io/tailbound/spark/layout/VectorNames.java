package io.tailbound.spark.layout;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.sql.types.Metadata;

/** Reads the names that MLlib's VectorAssembler leaves in a vector column's metadata. */
final class VectorNames {
  private VectorNames() {}

  /** A name for each element, or none unless all have one of their own. */
  static List<String> of(Metadata metadata, int size) {
    if (!metadata.contains("ml_attr") || !metadata.getMetadata("ml_attr").contains("attrs")) {
      return List.of();
    }
    Metadata attributes = metadata.getMetadata("ml_attr").getMetadata("attrs");
    Map<Long, String> names = new TreeMap<>();
    for (String type : List.of("numeric", "binary", "nominal")) {
      if (attributes.contains(type)) {
        for (Metadata attribute : attributes.getMetadataArray(type)) {
          if (attribute.contains("idx") && attribute.contains("name")) {
            names.put(attribute.getLong("idx"), attribute.getString("name"));
          }
        }
      }
    }
    boolean complete = names.size() == size && Set.copyOf(names.values()).size() == size;
    return complete ? List.copyOf(names.values()) : List.of();
  }
}
