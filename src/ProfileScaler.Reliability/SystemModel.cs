using System.Text;
using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Reliability.Systems.Reading;

namespace ProfileScaler.Reliability;

/// <summary>Reads a system's structure from an expression, a cutset list, an incidence matrix or Open-PSA files.</summary>
public static class SystemModel
{
    private static readonly string[] FileEndings = [".xml", ".csv", ".tsv", ".txt", ".xlsx"];

    /// <summary>Reads one model of any form, or several Open-PSA files that make up one model.</summary>
    /// <param name="models">Paths, or the model itself, such as <c>2oo3(a, b, c)</c> or <c>{a}, {b, c}</c>.</param>
    /// <param name="options">The top gate, identical components, and where warnings go.</param>
    /// <exception cref="BadInputException">The model is malformed, is not coherent, or has no single top gate.</exception>
    public static SystemStructure Read(IReadOnlyList<string> models, SystemModelOptions? options = null) =>
        ReadNamed(models, options ?? new()).Structure;

    internal static NamedStructure ReadNamed(IReadOnlyList<string> models, SystemModelOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfZero(models.Count);
        var others = models.Where(model => IsInline(model) || !ModelFile.IsXml(model)).ToList();
        if (others.Count > 0 && models.Count > 1)
        {
            throw new BadInputException(
                $"{Messages.Quote(others[0])} is not an Open-PSA file, and only those can be named together. Give one model, with quotes around an expression."
            );
        }

        if (others.Count > 0 && options.Top is not null)
        {
            throw new BadInputException("Only an Open-PSA model has gates to choose from. Leave out --top.");
        }

        var top = others is [var only]
            ? ReadOne(only, options.Warn)
            : OpenPsaReader.Read(models, options.Warn).Top(options.Top);
        return StructureBuilder.Build(top, options.Identical);
    }

    private static bool IsInline(string model) =>
        !Path.Exists(model)
        && model.AsSpan().ContainsAny('(', '{')
        && !FileEndings.Any(ending => model.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    private static FaultEvent ReadOne(string model, Action<string> warn)
    {
        List<string> warnings = [];
        var top = IsInline(model) ? ReadText(new ModelText(model, path: null), warnings) : ReadFile(model, warnings);
        warnings.Distinct().ToList().ForEach(warn);
        return top;
    }

    private static FaultEvent ReadFile(string path, List<string> warnings)
    {
        var bytes = ModelFile.Read(path);
        if (TableFile.IsWorkbook(bytes))
        {
            return IncidenceMatrix.Find(path, warnings)
                ?? throw new BadInputException(
                    $"{path} has no incidence matrix. Put the components' names in one row, and under it a row of 0 and 1 for each cutset."
                );
        }

        var text = new ModelText(Encoding.UTF8.GetString(TextEncoding.ToUtf8(path, bytes, warnings)), path);
        return (text.StartsWithVote ? null : IncidenceMatrix.Find(path, warnings)) ?? ReadText(text, warnings);
    }

    private static FaultEvent ReadText(ModelText text, List<string> warnings) =>
        text.StartsWithVote || text.IsInlineWithoutBraces ? VoteExpression.Read(text) : CutsetList.Read(text, warnings);
}
