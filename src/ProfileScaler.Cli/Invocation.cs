using System.CommandLine;
using System.CommandLine.Parsing;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reliability;
using ProfileScaler.Reports;

namespace ProfileScaler.Cli;

/// <summary>
/// One run of a command: the values given on its command line or in <c>profilescaler.json</c>, and the terminal where
/// it answers.
/// </summary>
internal sealed class Invocation(OptionValues values, Terminal terminal)
{
    private readonly ParseResult parsed = values.CommandLine;

    public Terminal Terminal => terminal;

    public EvidenceGate Gate => new(values);

    /// <summary>The one way for a command to read a profile.</summary>
    public ProfileLedger Profiles { get; } = new(new EvidenceGate(values), ScopeFlags.FilterOf(values));

    /// <summary>The value of a positional argument.</summary>
    public T Required<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    /// <summary>The value of a positional argument that may be left out.</summary>
    public T? Optional<T>(Argument<T> argument) => parsed.GetValue(argument);

    /// <summary>Whether a positional argument's value came after <c>--</c>.</summary>
    public bool FollowsDoubleDash(Argument argument)
    {
        var afterDashes = parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash);
        var ownTokens = parsed.GetResult(argument)?.Tokens ?? [];
        return afterDashes.Intersect(ownTokens, ReferenceEqualityComparer.Instance).Any();
    }

    /// <summary>The value of an option that is known to have been given.</summary>
    public T Required<T>(Option<T> option) => values.Required(option);

    /// <summary>The option's value. If it was not given, that is null, or an enum's zero member.</summary>
    public T? Optional<T>(Option<T> option) => values.Of(option);

    /// <summary>The choice that was made, or null if the option was not given.</summary>
    public T? Chosen<T>(Option<T> option)
        where T : struct, Enum => values.Has(option) ? values.Of(option) : null;

    /// <inheritdoc cref="OptionValues.IsTyped"/>
    public bool IsTyped(Option option) => values.IsTyped(option);

    /// <summary>Whether a switch is on.</summary>
    public bool IsSet(Option<bool> option) => values.Of(option);

    /// <summary>Every value of an option that may be repeated; none if it was not given.</summary>
    public string[] Repeated(Option<string[]> option) => values.Of(option) ?? [];

    public double ConfidenceOrDefault(Option<double?> confidence) => values.Of(confidence) ?? ConfidenceLevel.Default;

    /// <summary>The gates that fail for a doubt about the tests.</summary>
    public List<GateVerdict> FailedOnEvidence() => Gate.Failures(Profiles.DoubtsOfEvidence);

    /// <summary>Says why each gate fails, then any advice and hints, and returns the command's exit code.</summary>
    public int Announce(IReadOnlyList<GateVerdict> verdicts, string? advice = null)
    {
        foreach (var failed in verdicts.Where(verdict => !verdict.Passed))
        {
            terminal.Say($"Gate failed: {failed.Finding}");
        }

        if (advice is not null)
        {
            terminal.Say(advice);
        }

        GateVerdict.HintsOf(verdicts).ForEach(terminal.Say);
        return GateVerdict.AnyFailed(verdicts) ? ExitCodes.GateFailed : ExitCodes.Done;
    }
}
