namespace ProfileScaler.Cli;

/// <summary>The tool's own exit codes. The commands <c>run</c> and <c>test</c> also pass on their child's.</summary>
internal static class ExitCodes
{
    public const int Done = 0;

    /// <summary>A figure is above its gate's limit or has no known bound, or the tests are in doubt.</summary>
    public const int GateFailed = 1;

    /// <summary>A file or argument is wrong, and the user can mend it.</summary>
    public const int BadInput = 2;

    /// <summary>The tool itself is at fault. This is EX_SOFTWARE in Unix's sysexits.h.</summary>
    public const int Fault = 70;

    /// <summary>A signal stopped the work. Shells give this code for Ctrl-C.</summary>
    public const int Interrupted = 130;
}
