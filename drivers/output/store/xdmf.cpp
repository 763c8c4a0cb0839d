#include "drivers/output/store/xdmf.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "drivers/output/store/solution_layout.hpp"

namespace cttk {
namespace {

std::string escaped(const std::string& text) {
  std::string xml;
  for (const char c : text) {
    if (c == '&') {
      xml += "&amp;";
    } else if (c == '<') {
      xml += "&lt;";
    } else if (c == '>') {
      xml += "&gt;";
    } else if (c == '"') {
      xml += "&quot;";
    } else {
      // XML has no way to write control characters.
      xml += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return xml;
}

// XDMF lists z first.
template <class T>
std::string reversed(const Vec3<T>& v) {
  return fmt::format("{} {} {}", v[2], v[1], v[0]);
}

void append_level(std::string& xml, const std::string& file, const SolutionHeader& header, int level) {
  const StoredLevel& stored = header.levels[level];
  const Real3 spacing = header.domain.refined(level).spacing();
  const std::string cells = reversed(stored.block_size);
  const std::string whole = fmt::format("{}", fmt::join(dataset_shape(header, level), " "));
  const auto out = std::back_inserter(xml);

  // What a field's entry has before and after the block's number.
  std::vector<std::pair<std::string, std::string>> entries;
  entries.reserve(header.fields.size());
  for (const StoredField& field : header.fields) {
    entries.emplace_back(
        fmt::format(
            "<Attribute Name=\"{}\" Center=\"Cell\"><DataItem ItemType=\"HyperSlab\" Dimensions=\"{}\" "
            "Precision=\"8\"><DataItem Format=\"XML\" Dimensions=\"3 4\" NumberType=\"Int\">",
            escaped(field.name), cells),
        fmt::format(" {0} {0} {0} 1 1 1 1 1 {1}</DataItem><DataItem Format=\"HDF\" Precision=\"8\" "
                    "Dimensions=\"{2}\">{3}:/{4}</DataItem></DataItem></Attribute>\n",
                    header.ghosts, cells, whole, file, dataset_path(level, field.name)));
  }

  fmt::format_to(out, "<Grid Name=\"level_{}\" GridType=\"Collection\" CollectionType=\"Spatial\">\n", level);
  for (std::size_t block = 0; block < stored.blocks.size(); ++block) {
    const Int3 first = stored.blocks[block] * stored.block_size;
    const Real3 corner =
        header.domain.lower + spacing * Real3{1.0 * first[0], 1.0 * first[1], 1.0 * first[2]};
    fmt::format_to(out,
                   "<Grid Name=\"level_{}_block_{}\" GridType=\"Uniform\">\n"
                   "<Topology TopologyType=\"3DCoRectMesh\" Dimensions=\"{}\"/>\n"
                   "<Geometry GeometryType=\"ORIGIN_DXDYDZ\">"
                   "<DataItem Format=\"XML\" Dimensions=\"3\" Precision=\"8\">{}</DataItem>"
                   "<DataItem Format=\"XML\" Dimensions=\"3\" Precision=\"8\">{}</DataItem></Geometry>\n",
                   level, block, reversed(stored.block_size + Int3{1, 1, 1}), reversed(corner),
                   reversed(spacing));
    const std::string number = std::to_string(block);
    for (const auto& [before, after] : entries) xml.append(before).append(number).append(after);
    xml += "</Grid>\n";
  }
  xml += "</Grid>\n";
}

}  // namespace

std::string xdmf_text(const std::string& solution_file_name, const SolutionHeader& header) {
  std::string xml =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<!-- In ParaView choose the XDMF Reader: the Xdmf3 readers skip hyperslabs. -->\n"
      "<Xdmf Version=\"2.0\">\n<Domain>\n";
  for (int level = 0; level < header.level_count(); ++level) {
    append_level(xml, escaped(solution_file_name), header, level);
  }
  xml += "</Domain>\n</Xdmf>\n";
  return xml;
}

}  // namespace cttk
