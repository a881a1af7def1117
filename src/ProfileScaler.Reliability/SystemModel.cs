using System.Text;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Input.Tables;
using ProfileScaler.Reliability.Systems.Reading;

namespace ProfileScaler.Reliability;

/// <summary>
/// Reads a system's structure from an expression, a cutset list, an incidence matrix or Open-PSA files. The form is
/// told from the content. "Models" in docs/reference/bounds.md describes each.
/// </summary>
public static class SystemModel
{
    private static readonly string[] FileEndings = [".xml", ".csv", ".tsv", ".txt", ".xlsx"];

    /// <summary>Reads one model of any form, or several Open-PSA files that make up one model.</summary>
    /// <param name="models">Paths, or the model itself, such as <c>2oo3(a, b, c)</c> or <c>{a}, {b, c}</c>.</param>
    /// <param name="options">The top gate, identical components, and where warnings go.</param>
    /// <exception cref="BadInputException">The model is malformed, not coherent, or has no single top gate.</exception>
    public static SystemStructure Read(IReadOnlyList<string> models, SystemModelOptions? options = null) =>
        ReadNamed(models, options ?? new SystemModelOptions()).Structure;

    /// <summary>Reads a model as <see cref="Read"/> does, and keeps the names and labels of its components.</summary>
    internal static NamedStructure ReadNamed(IReadOnlyList<string> models, SystemModelOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfZero(models.Count);
        var top = ReadTopEvent(models, options);
        return StructureBuilder.Build(top, options.Identical);
    }

    private static FaultEvent ReadTopEvent(IReadOnlyList<string> models, SystemModelOptions options)
    {
        var notOpenPsa = models.Where(model => IsInline(model) || !ModelFile.IsXml(model)).ToList();
        if (notOpenPsa.Count == 0)
        {
            var gates = OpenPsaReader.Read(models, options.Warn);
            return gates.Top(options.Top);
        }

        if (models.Count > 1)
        {
            throw new BadInputException(
                $"{Messages.Quote(notOpenPsa[0])} is not an Open-PSA file, and only those can be named together. "
                    + "Give one model, with quotes around an expression."
            );
        }

        if (options.Top is not null)
        {
            throw new BadInputException("Only an Open-PSA model has gates to choose from. Leave out --top.");
        }

        return ReadOtherForm(models[0], options.Warn);
    }

    /// <summary>Whether the text is the model itself, and not the path of a file, even a mistyped one.</summary>
    private static bool IsInline(string model)
    {
        var hasBracket = model.AsSpan().ContainsAny('(', '{');
        var endsLikeFile = FileEndings.Any(ending => model.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
        return hasBracket && !endsLikeFile && !Path.Exists(model);
    }

    private static FaultEvent ReadOtherForm(string model, Action<string> warn)
    {
        List<string> warnings = [];
        var top = IsInline(model) ? ReadInline(model, warnings) : ReadFile(model, warnings);

        // A file may be read twice, as text and as a table, and so give the same warning twice.
        foreach (var warning in warnings.Distinct())
        {
            warn(warning);
        }

        return top;
    }

    private static FaultEvent ReadFile(string path, List<string> warnings)
    {
        var bytes = ModelFile.Read(path);
        if (TableFile.IsWorkbook(bytes))
        {
            return ReadWorkbook(path, warnings);
        }

        var utf8 = TextEncoding.ToUtf8(path, bytes, warnings);
        var kind = FileKind.OfText(utf8);
        if (kind is not null)
        {
            throw new BadInputException(
                $"{path} is {kind}. A model is an expression, a cutset list, an incidence matrix or Open-PSA XML."
            );
        }

        var text = new ModelText(Encoding.UTF8.GetString(utf8), path);
        if (text.StartsWithVote)
        {
            return VoteExpression.Read(text);
        }

        var matrix = IncidenceMatrix.Find(path, warnings);
        if (matrix is not null)
        {
            return matrix;
        }

        return CutsetList.Read(text, warnings);
    }

    private static FaultEvent ReadWorkbook(string path, List<string> warnings)
    {
        var matrix = IncidenceMatrix.Find(path, warnings);
        if (matrix is null)
        {
            throw new BadInputException(
                $"{path} has no incidence matrix. Put the components' names in one row, "
                    + "and under it a row of 0 and 1 for each cutset."
            );
        }

        return matrix;
    }

    /// <summary>Reads a model that was given in place of a path: a cutset list in braces, or an expression.</summary>
    private static FaultEvent ReadInline(string model, List<string> warnings)
    {
        var text = new ModelText(model, path: null);
        return text.StartsWithBrace ? CutsetList.Read(text, warnings) : VoteExpression.Read(text);
    }
}
