using System.CommandLine;
using ProfileScaler.Cli.Configuration;
using ProfileScaler.Cli.Options;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Reports;

namespace ProfileScaler.Cli;

/// <summary>
/// A command that declares its options as it is built, and reads them when it runs. Whatever is known against the
/// profiles that it reads is reported here, and held against its gates.
/// </summary>
internal abstract class ToolCommand : Command
{
    private readonly Option<bool> json = new("--json") { Description = "Print the result as JSON, in full." };
    private readonly Option<string[]> allow = EvidenceGate.AllowOption();
    private readonly ConfigOptions config = new();

    /// <summary>Creates a command with no arguments or options of its own yet.</summary>
    /// <param name="name">The word that selects the command.</param>
    /// <param name="description">The sentence that help shows for it.</param>
    /// <param name="example">The arguments of the example that ends its help.</param>
    /// <param name="printsResult">Whether it prints a result, and so takes <c>--json</c>.</param>
    protected ToolCommand(string name, string description, string example, bool printsResult = true)
        : base(name, description)
    {
        Example = example;
        if (printsResult)
        {
            Add(json);
        }

        SetAction(parsed => Run(Prepare(parsed)));
    }

    /// <summary>Arguments that show the command's usual use.</summary>
    public string Example { get; }

    /// <summary>Whether <c>profilescaler.json</c> can set any of its options. If not, the file is never read.</summary>
    private bool IsConfigurable => Options.Any(option => ConfigKeys.All.Any(key => key.Option == option.Name));

    /// <summary>Does the work, and returns the exit code.</summary>
    protected abstract int Execute(Invocation given);

    /// <summary>Declares arguments and options, in the order in which help lists them.</summary>
    protected void AddAll(params IEnumerable<Symbol> symbols)
    {
        foreach (var symbol in symbols)
        {
            if (symbol is Option option)
            {
                AddOption(option);
            }
            else
            {
                Add((Argument)symbol);
            }

            if (symbol is GateLimit && !Options.Contains(allow))
            {
                AddOption(allow);
            }
        }

        if (IsConfigurable)
        {
            foreach (var option in config.Options.Except(Options))
            {
                AddOption(option);
            }
        }
    }

    /// <summary>Prints a result, as JSON if that was asked for, and returns the exit code for success.</summary>
    protected int Show(Invocation given, IResultView view, bool statesAssumedUse = false)
    {
        given.Profiles.RequireScopeMatched();
        WarnOfDoubts(given);
        given.Terminal.Show(view, given.IsSet(json), alarm: Doubt.Summary(given.Profiles.Doubts, statesAssumedUse));
        return ExitCodes.Done;
    }

    // The terminal gives each warning once, so it does no harm that an analysis may have given these already.
    private static void WarnOfDoubts(Invocation given) =>
        given.Terminal.WarnAll(given.Profiles.Doubts.Select(doubt => doubt.Warning));

    private Invocation Prepare(ParseResult parsed)
    {
        var terminal = ((ToolConfiguration)parsed.InvocationConfiguration).Terminal;
        var values = new OptionValues(parsed);
        var file = IsConfigurable ? config.ChooseFile(values, terminal.Folder) : null;
        if (file is not null)
        {
            new ConfigDefaults(values, terminal).Apply(file);
        }

        return new Invocation(values, terminal);
    }

    private int Run(Invocation given)
    {
        var exitCode = Execute(given);
        given.Profiles.RequireScopeMatched();
        WarnOfDoubts(given);

        var onEvidence = given.Announce(given.FailedOnEvidence());
        return onEvidence == ExitCodes.GateFailed ? onEvidence : exitCode;
    }

    private void AddOption(Option option)
    {
        // The command's own options come before --json.
        var position = Options.Contains(json) ? Options.Count - 1 : Options.Count;
        Options.Insert(position, option);
    }
}
