using System.Security.Cryptography;
using System.Text;
using ProfileScaler.Tools;

namespace Validation.Libraries.Data;

/// <summary>The real files that stand for a library's use in the field.</summary>
internal static class FieldFiles
{
    /// <summary>Several of these bundle their dependencies, so the files come from hundreds of projects.</summary>
    public static readonly ImmutableArray<string> ForSeededFaults =
    [
        "@readme/oas-examples@8.2.2",
        "generator-jhipster@9.4.0",
        "hexo-theme-next@8.29.0",
        "npm@6.14.18",
        "nyc@11.9.0",
        "sails@1.5.18",
        "serverless@1.83.3",
        "tap@14.11.0",
    ];

    /// <summary>Real faults are rare, so they need a wider field.</summary>
    public static readonly ImmutableArray<string> ForRealFaults =
    [
        .. ForSeededFaults,
        "aws-cdk-lib@2.278.0",
        "bower@1.8.14",
        "cordova@6.0.0",
        "ember-cli@1.13.15",
        "eslint-plugin-import@2.32.0",
        "hexo-theme-butterfly@5.7.0",
        "meteor-node-stubs@1.2.30",
        "npm@2.15.12",
        "projen@0.103.25",
    ];

    public static IEnumerable<string> InPackages(IEnumerable<string> packages, Library library, int mostBytes) =>
        Shuffled(
            packages.SelectMany(each => Packages.NpmFiles(each, library.Reads)).Select(file => file.Text),
            mostBytes
        );

    public static IEnumerable<string> InFolder(string folder, Library library, int mostBytes)
    {
        if (!Directory.Exists(folder))
        {
            throw new ToolFailedException($"There is no folder {folder}.");
        }

        IEnumerable<string> paths = Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories);
        return Shuffled(paths.Where(library.Reads).Select(File.ReadAllText), mostBytes);
    }

    /// <summary>The distinct texts, in the order of their hashes, so that the first few are a fair sample.</summary>
    private static IEnumerable<string> Shuffled(IEnumerable<string> texts, int mostBytes) =>
        texts
            .Where(text => text.Length > 0 && Encoding.UTF8.GetByteCount(text) <= mostBytes)
            .Distinct()
            .OrderBy(HashOf, StringComparer.Ordinal);

    private static string HashOf(string text) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
