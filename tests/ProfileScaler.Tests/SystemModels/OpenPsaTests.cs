using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.SystemModels;

public sealed class OpenPsaTests : IDisposable
{
    private const string A = "<basic-event name='a'/>";
    private const string B = "<event name='b'/>";
    private const string On = "<house-event name='on'/>";
    private const string Events =
        "<define-basic-event name='a'/><define-basic-event name='b'/><define-house-event name='on'><constant value='true'/></define-house-event>";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(A, 1)]
    [InlineData($"<and>{A}{A}{B}</and>", 11)]
    [InlineData($"<atleast min='2'>{A}{B}{On}</atleast>", 1)]
    [InlineData($"<or>{B}<and>{A}<not>{On}</not></and></or>", 10)]
    public void Formulas_nest_and_house_events_fold_away(string formula, long nMin)
    {
        var structure = SystemModel.Read([Model(Gate("top", formula))]);
        Assert.Equal(
            nMin,
            SystemBounds.Of(structure, [.. structure.Components.Select(name => name == "a" ? 1L : 10L)]).NMin
        );
    }

    [Theory]
    [InlineData($"<not>{A}</not>", "line 2: NOT over components")]
    [InlineData($"<xor>{A}{B}</xor>", "line 2: XOR over components")]
    [InlineData("<basic-event name='z'/>", "line 2: the basic-event 'z' is not defined")]
    [InlineData("<gate name='a'/>", "line 2: 'a' is not a gate")]
    [InlineData($"<or>{A}<gate name='top'/></or>", "line 2: there is a cycle of gates through 'top'")]
    [InlineData($"<or>{A}{On}</or>", "line 2: the top gate always occurs")]
    [InlineData($"<atleast min='3'>{A}{B}</atleast>", "line 2: 'min'")]
    [InlineData("<and/>", "line 2: <and> has no arguments")]
    [InlineData("<and>", "line 2: the XML is malformed")]
    public void A_bad_formula_is_refused_with_its_file_and_line(string formula, string cause) =>
        Refused($"model.xml, {cause}", Model(Gate("top", formula)));

    [Fact]
    public void Private_gates_of_one_name_are_told_apart_by_their_paths()
    {
        string Tree(string name, string formula) =>
            $"<define-fault-tree name='{name}'><define-component name='c' role='private'>{Gate("g", formula)}</define-component>{Gate(name + "Top", "<gate name='c.g'/>")}</define-fault-tree>";
        var model = Model(Tree("x", A) + Tree("y", B));

        Refused("Choose one with --top: xTop, yTop", model);
        Assert.Equal<string>(["a"], SystemModel.Read([model], new() { Top = "x.c.g" }).Components);
        Assert.Equal<string>(["b"], SystemModel.Read([model], new() { Top = "y" }).Components);
    }

    [Theory]
    [InlineData("https://example.invalid/part.xml", "not the path of a local file")]
    [InlineData("//example.invalid/part.xml", "not the path of a local file")]
    [InlineData("model.xml", "in a cycle")]
    [InlineData("absent.xml", "does not exist")]
    public void A_bad_include_is_refused(string href, string cause) =>
        Refused(cause, Model($"<xi:include xmlns:xi='http://www.w3.org/2001/XInclude' href='{href}'/>"));

    [Fact]
    public void An_external_entity_is_not_read()
    {
        var part = new Uri(scratch.Write("part.xml", Gate("top", A) + Events));
        Refused(
            "malformed",
            scratch.Write(
                "model.xml",
                $"<!DOCTYPE opsa-mef [<!ENTITY part SYSTEM '{part}'>]><opsa-mef>&part;</opsa-mef>"
            )
        );
    }

    [Fact]
    public void Gates_chain_to_any_depth_while_elements_nest_to_a_limit()
    {
        var chain = Enumerable
            .Range(0, 20_000)
            .Select(level => Gate($"g{level}", $"<or>{A}<gate name='g{level + 1}'/></or>"));
        Assert.Equal<string>(
            ["a", "b"],
            SystemModel.Read([Model(string.Concat(chain) + Gate("g20000", B))]).Components
        );
        Refused(
            "limit of 200",
            Model(
                Gate(
                    "top",
                    string.Concat(Enumerable.Repeat("<or>", 300)) + A + string.Concat(Enumerable.Repeat("</or>", 300))
                )
            )
        );
    }

    private static string Gate(string name, string formula) => $"<define-gate name='{name}'>{formula}</define-gate>";

    private static void Refused(string cause, string model) =>
        Assert.Contains(
            cause,
            Assert.Throws<BadInputException>(() => SystemModel.Read([model])).Message,
            StringComparison.Ordinal
        );

    private string Model(string gates) =>
        scratch.Write("model.xml", $"<opsa-mef>\n{gates}\n<model-data>{Events}</model-data></opsa-mef>");
}
