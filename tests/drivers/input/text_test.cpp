#include "drivers/input/point_list.hpp"
#include "drivers/input/text/number_table.hpp"
#include "drivers/input/text/text_file.hpp"
#include "tests/drivers/input/support.hpp"

namespace cttk::test {
namespace {

using namespace std::string_literals;

TEST(Text, EveryEncodingGivesTheSameText) {
  for (const std::string& bytes :
       {"a\xC3\xA9\nb"s, "\xEF\xBB\xBF\x61\xC3\xA9\r\nb"s, "a\xE9\rb"s, "\xFF\xFE\x61\0\xE9\0\r\0\n\0b\0"s,
        "\xFE\xFF\0a\0\xE9\0\n\0b"s, "a\0\xE9\0\n\0b\0"s, "\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\n\0\0\0b\0\0\0"s}) {
    EXPECT_EQ(decode_text(bytes, "f"), "a\xC3\xA9\nb");
  }
}

TEST(Text, ALatinCommentLeavesTheOtherLinesInUtf8) {
  EXPECT_EQ(decode_text("# \xE9\n\xC3\xA9\n", "f"), "# \xC3\xA9\n\xC3\xA9\n");
}

TEST(Text, WhatIsNotATextFileIsNamed) {
  const ScratchFolder folder;
  EXPECT_TRUE(refuses([] { decode_text("\x89HDF\r\n\x1A\n\0\0"s, "f.h5"); }, {"f.h5", "not a text file"}));
  EXPECT_TRUE(refuses([&] { read_text_file(folder / "absent", mebibyte); }, {"absent", "No such file"}));
  EXPECT_TRUE(refuses([&] { read_text_file(folder / ".", mebibyte); }, {"directory"}));
  const auto large = folder.write("large", std::string(mebibyte + 1, ' '));
  EXPECT_TRUE(refuses([&] { read_text_file(large, mebibyte); }, {"limit", "1 MiB"}));
}

TEST(NumberTable, EveryProgramsStyleGivesTheSameColumns) {
  for (const char* text : {
           "r,phi\n0,0.001\n0.5,-2\n",
           "Boson star, run 7 of 12\n\n\"r\";\"phi\";\n;;\n0;1e-3;\n+.5;-2.;\n\n",
           "# r phi\n0.000000e+00 1.000000e-03\n5.000000e-01 -2.000000e+00\n",
           "# Curve 0 of 1, 2 points\n# r phi type\n 0  0.001  i\n 0.5 -2  i\n",
           "  r     phi\n ---- ----\n 0.0D+00\t1.0D-3 # centre\n 5.0d-1 -2.0D0\n",
           "{{\"r\", \"phi\"}, {0, 1.`15.9*^-3}, {1/2,\n  -2}}\n",
           "r\tphi\n{0., 1.*^-3}\n{0.5, -2.}\n",
           "r;phi\n0;0,001\n0,5;-2\n",
           "r\tphi\n0\t1,0E-03\n0,5\t-2,000\n",
           "r,phi\n0,\"0,001\"\n\"0,5\",-2\n",
           "r,phi,notes\n0,0.001,\n0.5,-2,\n",
           "r\t\tphi\n0\t\t0.001\n0.5\t\t-2\n",
           "r phi\n[[0.    0.001]\n [0.5  -2.   ]]\n",
       }) {
    const NumberTable table = parse_number_table(text, "t");
    EXPECT_EQ(table.values, (std::vector<double>{0, 0.001, 0.5, -2})) << text;
    EXPECT_EQ(table.names, (std::vector<std::string>{"r", "phi"})) << text;
  }
}

TEST(PointList, AHeaderIsOptionalAndMayReorderTheColumns) {
  for (const char* text :
       {"1,2,3\n", "My points\nx, y, z\n1, 2, 3\n", "1 2\t3", ",Z,x,y,label\n0,3,1,2,A\n"}) {
    EXPECT_EQ(parse_point_list(text, "p"), (std::vector<Real3>{{1, 2, 3}})) << text;
  }
}

TEST(PointList, DecimalCommasAndUnusedColumnsChangeNothing) {
  for (const char* text : {"1,5;2;1234,5\n", "1,5 2,0 1.234,5\n", "1.5,2,\"1,234.5\"\n", "1,500;2;1234,5\n",
                           ";;1,5;;2;1234,5;\n", "x\tnote\ty\tz\n1.5\t\t2\t1234.5\n",
                           "name,x,y,z,a,b,c\nA,1.5,2,1234.5,u,v,w\n"}) {
    EXPECT_EQ(parse_point_list(text, "p"), (std::vector<Real3>{{1.5, 2, 1234.5}})) << text;
  }
  EXPECT_EQ(parse_point_list("x,y,z\n1,2,3,\n1,2,3,far\n1,2,3,\n", "p").size(), 3U);
}

TEST(PointList, NoFaultyRowIsSkippedOrMisread) {
  const std::map<std::string, std::vector<std::string>> causes{
      {"1,500;2;3\n", {"p:1", "'1,500'", "thousands"}},
      {"1,5;2;3\n1.500;2;3\n", {"p:2", "'1.500'", "thousands"}},
      {"0.5;0,5;3\n1,500;2;3\n", {"p:2", "'1,500'", "thousands"}},
      {"1;2;3\n1;2;\n", {"p:2", "missing"}},
      {"x\ty\tz\tw\n1\t\t3\t4\n", {"p:2", "missing"}},
      {"x,y,z\n1,5,2,5,3,5\n", {"p:2", "decimal comma"}},
      {"1,2,3\n1,2\n", {"p:2", "2 columns"}},
      {"1,2,3x\n1,2,3\n", {"p:1", "'3x'"}},
      {"x,y,z\nn/a,?,3\n1,2,3\n", {"p:2", "'n/a'"}},
      {"1,2,3\n\n1,,3\n", {"p:3", "missing"}},
      {"1,2,3\n1,nan,3\n", {"p:2", "NaN"}},
      {"{{1,2,3},{1,2", {"p:1", "cut short"}},
      {"1,2,3\n#DIV/0!,2,3\n", {"p:2", "#DIV/0!"}},
      {"some words\n", {"no points"}}};
  for (const auto& entry : causes) {
    EXPECT_TRUE(refuses([&] { parse_point_list(entry.first, "p"); }, entry.second)) << entry.first;
  }
}

}  // namespace
}  // namespace cttk::test
