namespace Validation.Driver;

/// <summary>One demand on a library. It is the only part of this program that is instrumented.</summary>
public static class Demand
{
    /// <summary>The job's result, or the type of the exception that ended it.</summary>
    public static string Answer(Func<string, string> job, string text)
    {
        try
        {
            return job(text);
        }
        catch (Exception thrown)
        {
            return $"threw {thrown.GetType().Name}";
        }
    }
}
