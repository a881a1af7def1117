using System.CommandLine;
using ProfileScaler.Instrumentation;

namespace ProfileScaler.Cli.Options;

/// <summary>The options that say how the assemblies of a program that will be deployed are rewritten.</summary>
internal sealed class RewritingOptions
{
    private readonly Option<bool> plain = Flags.Switch(
        "--plain",
        "Give every segment a plain probe of its own, and derive no count."
    );
    private readonly Option<string?> key = Flags.Optional(
        "--key",
        "FILE",
        "A .snk file, to sign again the assemblies that it signed."
    );

    public IEnumerable<Symbol> Symbols => [plain, key];

    /// <summary>A copy of the instrumentation options, with these filled in.</summary>
    public InstrumentationOptions Apply(Invocation given, InstrumentationOptions options) =>
        options with
        {
            PlainProbes = given.IsSet(plain),
            KeyFile = given.Optional(key),
        };
}
