using System.CommandLine;
using System.Text;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles;
using ProfileScaler.Reports;
using ProfileScaler.Reports.Graphs;

namespace ProfileScaler.Cli.Commands;

/// <summary>
/// The command <c>graph</c>, which draws a method's flow graph from a profile, to a file or to standard output.
/// </summary>
internal sealed class GraphCommand : ToolCommand
{
    private readonly Argument<string> path = new("profile") { Description = "A recorded profile." };
    private readonly Option<string> method = Flags.Required(
        "--method",
        "NAME",
        "Namespace.Type.Method or an ending of it. A parameter list picks one overload."
    );
    private readonly Option<GraphFormat> format = Flags.Choice(
        "--format",
        "Graphviz text (the default) or a picture.",
        GraphFormat.Dot,
        GraphFormat.Svg
    );
    private readonly Option<string?> destination = Flags.Optional(
        "--out",
        "FILE",
        "The file to write, instead of standard output."
    );
    private readonly Option<string[]> sources = CommonFlags.Sources();

    public GraphCommand()
        : base(
            "graph",
            "Draw a method's flow graph, with lengths, counts and rates.",
            "test.psprof --method Till.Pay --format svg --out pay.svg",
            printsResult: false
        ) => AddAll([path, method, format, destination, .. ScopeFlags.Create(), sources]);

    /// <summary>The forms of the drawing: Graphviz text, which is the default, or a picture.</summary>
    private enum GraphFormat
    {
        Dot,
        Svg,
    }

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Drawing the graph");
        var options = new ReadOptions { Warn = given.Terminal.Warn };
        var profile = given.Profiles.Read(given.Required(path), options, ProfileRole.Use);
        given.Profiles.RequireScopeMatched();
        var methods = MethodSearch.Find(profile, given.Required(method));
        var excerpts = new SourceExcerpts(given.Repeated(sources), profile);
        var diagram = new DiagramBuilder(profile, excerpts).Build(methods);
        var text = given.Optional(format) == GraphFormat.Svg ? SvgWriter.Write(diagram) : DotWriter.Write(diagram);

        var file = given.Optional(destination);
        if (file is null)
        {
            given.Terminal.Output.Write(text);
        }
        else
        {
            OutputFile.Write(file, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        }

        return ExitCodes.Done;
    }
}
