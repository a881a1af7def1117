using System.CommandLine;
using System.Text;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles;
using ProfileScaler.Reports;
using ProfileScaler.Reports.Graphs;

namespace ProfileScaler.Cli.Commands;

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
    private readonly Option<string[]> sources = Flags.Sources();

    public GraphCommand()
        : base(
            "graph",
            "Draw a method's flow graph, with lengths, counts and rates.",
            "test.psprof --method Till.Pay --format svg --out pay.svg",
            printsResult: false
        ) => AddAll(path, method, format, destination, sources);

    private enum GraphFormat
    {
        Dot,
        Svg,
    }

    protected override int Execute(Invocation given)
    {
        given.Terminal.Progress("Drawing the graph");
        var profile = SegmentTable.Read(given.Get(path), new ReadOptions { Warn = given.Terminal.Warn });
        var methods = MethodSearch.Find(profile, given.Get(method));
        var diagram = new DiagramBuilder(profile, new SourceExcerpts(given.All(sources), profile)).Build(methods);
        var text = given.Find(format) == GraphFormat.Svg ? SvgWriter.Write(diagram) : DotWriter.Write(diagram);
        if (given.Find(destination) is { } file)
        {
            OutputFile.Write(file, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        }
        else
        {
            given.Terminal.Output.Write(text);
        }

        return ExitCodes.Done;
    }
}
