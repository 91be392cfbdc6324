using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using McCub.Acceptance.Accuracy.Families;
using McCub.Benchmarks;

switch (args)
{
    case ["accuracy"]:
        AccuracyTable.Print("examples");
        return 0;
    case ["accuracy", "spread"]:
        AccuracyTable.Print("spread");
        return 0;
    case ["accuracy", "field"]:
        ReferenceTable.Print("field", TimeSpan.FromSeconds(20));
        return 0;
    case ["accuracy", "pairs"]:
        ReferenceTable.Print("pairs", TimeSpan.FromMinutes(1));
        ReferenceTable.Print("more-pairs", TimeSpan.FromMinutes(1));
        return 0;
    case ["accuracy", "laws"]:
        ReferenceTable.Print("laws", TimeSpan.FromSeconds(20));
        ReferenceTable.Print("more-laws", TimeSpan.FromSeconds(20));
        return 0;
    case ["pairs"]:
        PairTable.Print();
        return 0;
    case ["hunt", var seed, "show", var number] when Natural(seed) is { } s && Natural(number) is { } k:
        Console.WriteLine(Catalogue.Draw(s, k));
        return 0;
    case ["hunt", var seed, var count] when Natural(seed) is { } s && Natural(count) is { } n:
        Hunt.Print(s, n);
        return 0;
    case ["hunt", var seed, var count, var family]
        when Natural(seed) is { } s && Natural(count) is { } n && Hunt.IsFamily(family):
        Hunt.Print(s, n, family);
        return 0;
    case ["scaling"]:
        Scaling.Print();
        return 0;
    case ["kernels", .. var options]:
        var config = DefaultConfig.Instance.AddJob(
            Job.ShortRun.WithIterationCount(10).WithToolchain(InProcessEmitToolchain.Instance)
        );
        BenchmarkSwitcher
            .FromAssembly(typeof(Flows).Assembly)
            .Run(options.Length > 0 ? options : ["--filter", "*"], config);
        return 0;
    default:
        Console.Error.WriteLine(
            "usage: accuracy [spread|field|pairs|laws] | pairs | scaling | kernels [options of BenchmarkDotNet]"
        );
        Console.Error.WriteLine("       hunt SEED COUNT [FAMILY] | hunt SEED show CASE");
        Console.Error.WriteLine($"families: {string.Join(", ", Catalogue.All.Select(family => family.Name))}");
        return 2;
}

static int? Natural(string text) => int.TryParse(text, out var number) && number >= 0 ? number : null;
