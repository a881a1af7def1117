namespace ProfileScaler.Runtime;

/// <summary>The host's standard error, which is the only place where the recorder can report a fault.</summary>
internal static class HostConsole
{
    /// <summary>Writes one line. It never throws.</summary>
    public static void Warn(string message)
    {
        try
        {
            Console.Error.WriteLine("profilescaler: " + message);
        }
        catch (Exception)
        {
            // The host has closed or replaced standard error, so there is nowhere left to say it.
        }
    }
}
