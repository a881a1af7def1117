using System.CommandLine;
using System.CommandLine.Parsing;
using ProfileScaler.Cli.Options;
using ProfileScaler.Reliability;

namespace ProfileScaler.Cli;

/// <summary>One run of a command: the values given on its command line, and the terminal where it answers.</summary>
internal sealed class Invocation(ParseResult parsed)
{
    public Terminal Terminal => ((ToolConfiguration)parsed.InvocationConfiguration).Terminal;

    public EvidenceGate Gate => new(parsed);

    /// <summary>The one way for a command to read a profile.</summary>
    public ProfileLedger Profiles { get; } = new(new EvidenceGate(parsed), ScopeFlags.FilterOf(parsed));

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
    public T Required<T>(Option<T> option) => parsed.GetRequiredValue(option);

    /// <summary>The option's value. If it was not given, that is null, or an enum's zero member.</summary>
    public T? Optional<T>(Option<T> option) => parsed.GetValue(option);

    /// <summary>Whether a switch is on.</summary>
    public T? Chosen<T>(Option<T> option)
        where T : struct, Enum => parsed.GetResult(option) is null ? null : parsed.GetValue(option);

    public bool IsSet(Option<bool> option) => parsed.GetValue(option);

    /// <summary>Every value of an option that may be repeated; none if it was not given.</summary>
    public string[] Repeated(Option<string[]> option) => parsed.GetValue(option) ?? [];

    public double ConfidenceOrDefault(Option<double?> confidence) =>
        parsed.GetValue(confidence) ?? ConfidenceLevel.Default;
}
