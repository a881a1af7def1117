using System.Security.Cryptography;
using System.Xml.Linq;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Reports;
using ProfileScaler.Reports.Graphs;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Reports;

public sealed class GraphTests : IDisposable
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Dot_is_the_default_and_shows_figures_self_loops_exceptions_and_what_never_ran()
    {
        var dot = Command.Run("graph", Save(Looping()), "--method", "Pay").Succeeded().Output;

        Assert.Contains(@"m0_0 [label=""#0 length 2, count 10, rate 2.5\l""", dot);
        Assert.Contains(@"m0_2 [label=""#2 length 2, NEVER RAN\l""", dot);
        Assert.Contains("m0_1 -> m0_1;", dot);
        Assert.Contains("m0_1 -> m0_2 [style=dashed,", dot);
    }

    [Fact]
    public void An_svg_names_its_segments_describes_itself_and_has_no_ids()
    {
        Assert.Empty(
            Command
                .Run("graph", Save(Looping()), "--method", "Pay", "--format", "svg", "--out", scratch["pay.svg"])
                .Succeeded()
                .Output
        );

        var svg = XElement.Load(scratch["pay.svg"]);
        Assert.Equal(
            ["App:pay:0", "App:pay:1", "App:pay:2"],
            svg.Descendants().Attributes("data-segment").Select(id => id.Value)
        );
        Assert.Equal("Flow graph of Shop.Till.Pay", svg.Element(Svg + "title")!.Value);
        Assert.Contains("3 segments, of which 1 never ran", svg.Element(Svg + "desc")!.Value);
        Assert.Equal(3, svg.Descendants(Svg + "path").Attributes("stroke").Count());
        Assert.Single(svg.Descendants().Attributes("stroke-dasharray"));
        Assert.Empty(svg.DescendantsAndSelf().Attributes("id"));
    }

    [Fact]
    public void A_state_machine_loses_its_dispatch_and_suspension_but_not_its_dead_code()
    {
        var machine = Method(
            "pay",
            To(new(1), new(3, EdgeKind.Dispatch)),
            To(new(2, EdgeKind.Suspend), new(4, EdgeKind.Resume)),
            To(),
            To(new Edge(4)),
            To(),
            To()
        );

        var cluster = Build(machine).Clusters.Single();

        Assert.Equal(
            ["App:pay:0", "App:pay:1", "App:pay:4", "App:pay:5"],
            cluster.Nodes.Select(node => node.SegmentId)
        );
        Assert.Equal(
            [new DiagramEdge(0, 1, EdgeKind.Normal, null), new DiagramEdge(1, 2, EdgeKind.Resume, "resumes")],
            cluster.Edges
        );
    }

    [Fact]
    public void A_caller_can_add_text_to_segments_and_edges()
    {
        var diagram = Build(
            Looping(),
            (_, index) => index == 1 ? "fair\ntested" : null,
            (_, from, to) => $"{from} to {to}"
        );

        Assert.Equal(["fair", "tested"], diagram.Clusters[0].Nodes[1].Lines[1..]);
        Assert.Contains("m0_1 -> m0_1 [label=\"1 to 1\"];", DotWriter.Write(diagram));
        Assert.DoesNotContain("1 to 2", DotWriter.Write(diagram));
        Assert.Contains(XElement.Parse(SvgWriter.Write(diagram)).Descendants(Svg + "text"), text =>
            text.Value == "1 to 1"
        );
    }

    [Fact]
    public void Names_and_conditions_stay_text()
    {
        var diagram = Build(
            Method("pay", To() with { Condition = new Condition("\"\\N</text>&lt;\u0001\n\uFFFF\uD800", []) }) with
            {
                Name = "A.<b>\"",
            }
        );

        Assert.Contains("""decides: \"\\N</text>&amp;lt;\\u0001\\u000a\\uffff""" + "\uFFFD", DotWriter.Write(diagram));
        var texts = XElement
            .Parse(SvgWriter.Write(diagram))
            .Descendants(Svg + "text")
            .Select(text => text.Value)
            .ToList();
        Assert.Contains("""decides: "\N</text>&lt;\u0001\u000a\uffff""" + "\uFFFD", texts);
        Assert.Contains("A.<b>\"", texts);
    }

    [Fact]
    public void Statements_are_quoted_only_from_the_file_that_was_compiled()
    {
        var file = scratch.Write("Till.cs", "// Till\n  a(); Pay(1,\n    2); b();\n");
        var document = new SourceDocument(
            file,
            $"SHA256:{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file)))}"
        );
        var method = Method(
            "pay",
            To() with
            {
                Statements = [new Statement(0, new SourceSpan(2, 8, 3, 8), StatementRole.Start)],
            }
        );
        var profile = scratch.Save("p.psprof", Record(new AssemblyMap("App", [method]) { Documents = [document] }));

        Assert.Contains(@"\l2: Pay(1, 2);\l", Command.Run("graph", profile, "--method", "Pay").Output);
        File.AppendAllText(file, "// edited");
        Assert.Contains(@"\lline 2\l", Command.Run("graph", profile, "--method", "Pay").Output);
    }

    [Theory]
    [InlineData("Till.Pay", "int text lambda")]
    [InlineData("Shop.Till.Pay(string,int)", "text lambda")]
    [InlineData("Bank.Pay", "bank")]
    public void A_name_finds_overloads_and_their_lambdas(string name, string keys) =>
        Assert.Equal(
            keys.Split(' '),
            MethodSearch
                .Find(Record(new AssemblyMap("App", [.. Overloads()])).Table(), name)
                .Select(found => found.Method.Key)
        );

    [Theory]
    [InlineData("Pay", "Bank.Pay, Old.Bank.Pay or Shop.Till.Pay")]
    [InlineData("ill.Pay", "has no method 'ill.Pay'")]
    [InlineData("Till.Pya", "Did you mean Shop.Till.Pay?")]
    [InlineData("Till.Pay(long)", "Shop.Till.Pay(int) or Shop.Till.Pay(string, int)")]
    public void A_name_that_fits_none_or_several_is_refused_with_candidates(string name, string message) =>
        Command.Run("graph", Save(Overloads()), "--method", name).Refused(message);

    [Fact]
    public void A_table_is_refused() =>
        Command
            .Run("graph", scratch.Write("t.csv", "segment,length,count\na,1,1\n"), "--method", "a")
            .Refused("no flow graph");

    [Fact]
    public void A_method_past_the_size_limit_is_refused_as_svg_and_written_as_dot()
    {
        var profile = Save(Method("pay", [.. Enumerable.Range(1, 150).Select(next => To(new Edge(next))), To()]));

        Command.Run("graph", profile, "--method", "Pay", "--format", "svg").Refused("151 segments", "--format dot");
        Assert.Contains("m0_149 -> m0_150;", Command.Run("graph", profile, "--method", "Pay").Succeeded().Output);
    }

    private static Segment To(params Edge[] edges) => new() { Length = 2, Edges = [.. edges] };

    private static MethodMap Method(string key, params Segment[] segments) =>
        new(key, key, "Shop.Till.Pay", [.. segments]);

    private static MethodMap Looping() => Method("pay", To(new Edge(1)), To(new(1), new(2, EdgeKind.Exception)), To());

    private static MethodMap[] Overloads() =>
        [
            Method("int", To()) with
            {
                Parameters = "int",
            },
            Method("text", To()) with
            {
                Parameters = "string, int",
            },
            Method("lambda", To()) with
            {
                Parameters = "string, int",
                Kind = MethodKind.Nested,
            },
            Method("bank", To()) with
            {
                Name = "Bank.Pay",
            },
            Method("old", To()) with
            {
                Name = "Old.Bank.Pay",
            },
        ];

    /// <summary>Four demands, in which the first two segments ran ten times each.</summary>
    private static Profile Record(AssemblyMap map) =>
        Recordings.Of(
            4,
            new AssemblyCounts(
                new PackedMap(map),
                [.. Enumerable.Range(0, map.SegmentCount).Select(index => index < 2 ? 10L : 0)],
                0
            )
        );

    private static Diagram Build(
        MethodMap method,
        Func<MappedMethod, int, string?>? text = null,
        Func<MappedMethod, int, int, string?>? label = null
    )
    {
        var table = Record(new AssemblyMap("App", [method])).Table();
        return new DiagramBuilder(table, new SourceExcerpts([], table), text, label).Build(
            MethodSearch.Find(table, method.Name)
        );
    }

    private string Save(params MethodMap[] methods) =>
        scratch.Save("p.psprof", Record(new AssemblyMap("App", [.. methods])));
}
