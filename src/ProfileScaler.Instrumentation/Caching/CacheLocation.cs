namespace ProfileScaler.Instrumentation.Caching;

/// <summary>Where the user wants rewritten assemblies to be kept.</summary>
internal static class CacheLocation
{
    public const string Variable = "PROFILESCALER_CACHE";

    private const string Name = "profilescaler";

    /// <summary>The folder, or null if the cache is turned off or the user has no home.</summary>
    public static string? OfUser() => From(Environment.GetEnvironmentVariable);

    /// <param name="variable">Reads an environment variable.</param>
    public static string? From(Func<string, string?> variable)
    {
        var chosen = variable(Variable);
        if (!string.IsNullOrEmpty(chosen))
        {
            return chosen.Equals("off", StringComparison.OrdinalIgnoreCase) ? null : Path.GetFullPath(chosen);
        }

        // With no home the path is relative, and would lead into the user's tree.
        var usual = Path.Combine(CachesOfPlatform(variable), Name);
        return Path.IsPathFullyQualified(usual) ? usual : null;
    }

    private static string CachesOfPlatform(Func<string, string?> variable)
    {
        if (OperatingSystem.IsWindows())
        {
            return Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData);
        }

        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        if (OperatingSystem.IsMacOS())
        {
            return Path.Combine(home, "Library", "Caches");
        }

        var stated = variable("XDG_CACHE_HOME") ?? "";
        return Path.IsPathFullyQualified(stated) ? stated : Path.Combine(home, ".cache");
    }
}
