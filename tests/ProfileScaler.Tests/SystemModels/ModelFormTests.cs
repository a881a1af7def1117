using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.SystemModels;

public sealed class ModelFormTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("# a note\nSeries(a,\n  parallel('b', \"c\"))")]
    [InlineData("parallel(series(a, b), series(a, c))")]
    [InlineData("Cutset\na\n\nb c # a note, with 1, and 0")]
    [InlineData("a;\r\nb;c\r\n")]
    [InlineData("{a}, {b,c}")]
    [InlineData("a,b,c\n1,0,0\n0,1,1")]
    [InlineData("a,b,note,c\n1.0E+00,0,alone,0\n0,1.0,,1")]
    [InlineData("My system\n\ncutset;a;b;c\n1;1;;\n2;0;1;1")]
    [InlineData("which\ta\tb\tc\nfirst\t1\t0\t0\nsecond\t0\t1\t1")]
    public void Every_form_gives_the_same_structure(string text)
    {
        var structure = SystemModel.Read([scratch.Write("model", text)]);
        Assert.Equal<string>(["a", "b", "c"], structure.Components);
        Assert.All(Enumerable.Range(0, 8), state =>
            Assert.Equal(state is >= 3, structure.Fails([state >= 4, (state & 2) > 0, (state & 1) > 0]))
        );
    }

    [Theory]
    [InlineData("2oo3(a, b)", "column 1: 2oo3 has 2 parts")]
    [InlineData("3oo2(a, b)", "not a vote")]
    [InlineData("series(a, and(b, c))", "column 11: 'and' is not a structure")]
    [InlineData("series(a, b", "column 12: expected ',' or ')'")]
    [InlineData("series(a, b) c", "column 14")]
    [InlineData("series(a, \"b)", "column 11: this quote")]
    [InlineData("{a}, {}", "column 6: an empty cutset")]
    [InlineData("{a}, {b", "expected a component or '}'")]
    [InlineData("tree (1).xml", "There is no file")]
    public void A_bad_expression_is_refused_at_its_column(string model, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<BadInputException>(() => SystemModel.Read([model])).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("", "has no cutsets")]
    [InlineData("a,b,c\n", "an incidence matrix with no rows")]
    [InlineData("a,b,c\n1,2,0\n0,1,1", "line 2: '2' under 'b'")]
    [InlineData("a,b\n1,0\n0,0", "line 3: a row with no 1")]
    [InlineData("a,a\n1,0", "line 1: the header has 'a' twice")]
    [InlineData("a,b\n1,0,1", "no component above it")]
    [InlineData("1,0\n0,1", "needs a header")]
    [InlineData("component,x,y\na,1,0", "a row for each component")]
    [InlineData("a b\n1 0", "line 2, column 1: this may be a row of an incidence matrix")]
    [InlineData("MCS,a\n1,0\n0,1", "'MCS' may hold labels or be a component")]
    [InlineData("a,b; a,c\nb,c,d", "line 1, column 6: the list parts names with both commas and semicolons")]
    [InlineData("Pump A,Valve A\nPump B,Valve B", "both spaces and commas")]
    [InlineData("Pump A\tValve\nb", "both spaces and tabs")]
    [InlineData("Pump A\nb,c", "both spaces and commas")]
    [InlineData("{Pump A, Valve}", "both spaces and commas")]
    [InlineData("a\uFF0Cb\uFF1B c\uFF0Cd\ne", "a sign that may part names or cutsets")]
    [InlineData("a*b + c*d\ne", "'+' has a sign")]
    [InlineData("a b oder c\nd", "'oder' would be taken for a component")]
    [InlineData("Pump A Pump B\nc", "'Pump' is in this cutset twice")]
    [InlineData("Pump #1\nPump #2", "'#1' may be a comment or part of a name")]
    [InlineData("Pump #A\nPump #B", "'#A' may be a comment or part of a name")]
    [InlineData("a\n#2,b", "'#2,b' may be a comment or part of a name")]
    [InlineData("{\"cutsets\": []}", "is a JSON file")]
    public void A_bad_list_or_matrix_is_refused_at_its_line(string text, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<BadInputException>(() => SystemModel.Read([scratch.Write("model", text)])).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("MCS\na,b", "MCS|a|b", "'MCS' is taken as a component")]
    [InlineData("cutsets\ncomponents\na", "components|a", "every minimal cutset")]
    [InlineData("cut,set\na", "cut|set|a", "every minimal cutset")]
    [InlineData("#note\n\"Pump #1\",b\n'Pump A'", "Pump #1|b|Pump A", "every minimal cutset")]
    [InlineData("Pump A\nPump B", "Pump|A|B", "'Pump A' is taken as two components")]
    public void A_list_loses_no_component_unnoticed(string text, string components, string warning)
    {
        List<string> warnings = [];
        var structure = SystemModel.Read([scratch.Write("model", text)], new() { Warn = warnings.Add });
        Assert.Equal(components, string.Join('|', structure.Components));
        Assert.Contains(warning, warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Identical_groups_that_overlap_become_one_component() =>
        Assert.Equal<string>(
            ["a+b+c", "d"],
            SystemModel
                .Read(
                    ["2oo4(a, b, c, d)"],
                    new()
                    {
                        Identical =
                        [
                            ["a", "b"],
                            ["c", "b"],
                        ],
                    }
                )
                .Components
        );
}
