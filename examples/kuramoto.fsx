// The library from F#:  dotnet build examples && dotnet fsi examples/kuramoto.fsx
// With the package on a feed,  #r "nuget: McCub"  replaces these references.
#I "bin/Debug/net10.0"
#r "LanguageExt.Core.dll"
#r "MathNet.Numerics.dll"
#r "McCub.Domain.dll"
#r "McCub.dll"

// Numbers convert to formulas and to laws.
#nowarn "3391"

open McCub
open type McCub.Notation
open type McCub.Steps

let x = State "x"
let coherence = sqrt (List.sum [ E(sin x) ** 2.0; E(cos x) ** 2.0 ])

let kuramoto (sigma: float) =
    let x' = Prime x
    Model.Ito(x.From(1.0).Follows(0.3 + EPrime(sin (x' - x)), sigma))

for sigma in [ 0.4; 0.8 ] do
    let estimate = (kuramoto sigma).Solve(coherence, horizon = 2.0, tolerance = 1e-8)
    printfn "sigma=%g %O" sigma (estimate.ThrowIfFail())

// A scheme composed of steps gets a tolerance and an error too.
let scheme (at: Resolution) =
    Reduce(at).Then(Branch(at.Model, Cubature.Degree5 1, Means.Taylor 2, at.Options))

let problem =
    Problem(kuramoto 0.8, 2.0, [ Output("coherence", coherence); Output("ahead", P(x .> 1.5)) ])

let solution =
    problem.Solve(Recipe(Expansion.Powers 2.0, scheme), SolveOptions()).ThrowIfFail()

printfn "composed %O" solution["coherence"]
printfn "%O" solution
