using System.CommandLine;
using Benchmarks;
using ProfileScaler.Tools;

var root = new RootCommand("Measures ProfileScaler on real programs.")
{
    LibrariesCommand.Create(),
    OverheadCommand.Create(),
    SuiteCommand.Create(),
    WebCommand.Create(),
    FaultTreesCommand.Create(),
    FlowCommand.Create(),
    RecommendCommand.Create(),
    AnalysesCommand.Create(),
    ClassesCommand.Create(),
    ReportCommand.Create(),
    FleetCommand.Create(),
};

try
{
    return root.Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (ToolFailedException failure)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}
