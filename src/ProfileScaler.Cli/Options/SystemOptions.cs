using System.CommandLine;
using ProfileScaler.Input;
using ProfileScaler.Reliability;

namespace ProfileScaler.Cli.Options;

/// <summary>The arguments and options of a command that reads a system's structure.</summary>
internal sealed class SystemOptions
{
    private readonly Argument<string[]> models = new("MODEL")
    {
        Description = "An expression such as \"2oo3(a, b, c)\", a cutset list, an incidence matrix, or Open-PSA files.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> top = Flags.Optional(
        "--top",
        "GATE",
        "The gate that stands for the system's failure, if the model has several tops."
    );
    private readonly Option<string[]> identical = Flags.Repeated(
        "--identical",
        "A,B,C",
        "Components that run the same software, and so fail together."
    );
    private readonly Option<DecimalMark> decimalMark = CommonFlags.Decimal();

    public IEnumerable<Symbol> Symbols => [models, top, identical, .. ScopeFlags.Create(), decimalMark];

    /// <summary>Reads the system's structure from the expression or files given.</summary>
    public SystemInput Read(Invocation given)
    {
        var identicalGroups = given.Repeated(identical).Select(SplitNames);
        var options = new SystemModelOptions
        {
            Top = given.Optional(top),
            Identical = [.. identicalGroups],
            DecimalMark = given.Optional(decimalMark),
            Warn = given.Terminal.Warn,
        };
        var system = SystemModel.ReadNamed(given.Required(models), options);
        return new SystemInput(system, options, given.Profiles);
    }

    /// <summary>The names in a list such as <c>a,b,c</c>.</summary>
    public static string[] SplitNames(string group) =>
        group.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
