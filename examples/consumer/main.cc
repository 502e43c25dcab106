// Solves a game in this process, and again on the server at HOST:PORT.
#include <cmath>
#include <iostream>

#include "saddle/client.h"
#include "saddle/solver.h"

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const saddle::Set items = saddle::MakeSet("simplex", {.n = 2}).value();
  const double here =
      saddle::Solve({items, items, saddle::Matrix::Diagonal({1, 3})})
          .value()
          .upper_bound;

  saddle::v1::SolveRequest request;
  saddle::v1::Game& game = *request.mutable_game();
  game.mutable_row()->mutable_simplex()->set_n(2);
  *game.mutable_column() = game.row();
  for (const double value : {1, 3})
    game.mutable_loss()->mutable_diagonal()->add_values(value);
  const double there = saddle::Client::Connect(argv[1])
                           .value()
                           .Solve(request)
                           .value()
                           .upper_bound();

  std::cout << "The value is " << here << " here and " << there << " there.\n";
  return std::abs(here - 0.75) + std::abs(there - 0.75) < 1e-6 ? 0 : 1;
}
