using ProfileScaler.Tools;
using Validation;
using Validation.Libraries;

try
{
    if (args.Length > 0)
    {
        LibraryCommands.Run(args);
        return 0;
    }

    var cli = ProfileScalerCli.Build();
    Findings[] findings = [Experiment.Run(cli, Samples.TripSystem), Experiment.Run(cli, Samples.Calculator)];
    Page.Update(findings);
    Console.WriteLine($"Wrote the tables and plots of {Page.Location}.");
    return 0;
}
catch (Exception thrown) when ((thrown.InnerException ?? thrown) is ToolFailedException failure)
{
    // A parallel step wraps its failure.
    Console.Error.WriteLine(failure.Message);
    return 1;
}
